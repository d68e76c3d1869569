namespace Worldline.Gpu;

/// <summary>
/// Chooses the types that make up a problem's stepper: field, then force, then spin, then method.
/// The same types serve every device, and only they decide whether a kernel must be compiled again.
/// </summary>
internal sealed class KernelBuilder<T, TNumbers, TLasers>
    where T : unmanaged, ILanes<T>, IReal<T>
    where TNumbers : struct, ITable<Constant>
    where TLasers : struct, ITable<PlacedLaser>
{
    /// <summary>The longest step of a spectrum's quadrature, in radians.</summary>
    private const double SpectrumStep = 0.25;

    private readonly IBackend<T, TNumbers, TLasers> backend;
    private readonly KernelPlan plan;
    private readonly Problem problem;
    private readonly TrackerFrame frame;
    private readonly Resolution resolution;
    private readonly TNumbers numbers;
    private readonly Chebyshev gaunt, tail, bessel;
    private readonly int firstPoint;

    public KernelBuilder(IBackend<T, TNumbers, TLasers> backend, KernelPlan plan)
    {
        (this.backend, this.plan, problem) = (backend, plan, plan.Problem);
        frame = new TrackerFrame(problem);
        resolution = Resolution.For(problem.Solver);

        List<Constant> table = DormandPrince.Table();
        gaunt = IsQuantum ? new Chebyshev(table, GauntSeries.Coefficients) : default;
        if (plan.Spectrum is { } spectrum)
        {
            resolution = resolution with { Radians = Math.Min(resolution.Radians, SpectrumStep) };
            bool allAngles = spectrum.Direction is null;
            tail = allAngles ? new Chebyshev(table, SynchrotronSeries.Tail) : default;
            bessel = allAngles && IsQuantum ? new Chebyshev(table, SynchrotronSeries.Bessel) : default;
            double unit = allAngles ? problem.Species.RestEnergy.InJoules : Constants.ReducedPlanck * frame.PerSecond;
            firstPoint = table.Count;
            table.AddRange(Enumerable.Range(0, spectrum.Points).Select(point => (Constant)(spectrum.EnergyAt(point).InJoules / unit)));
        }

        numbers = backend.Upload(table.ToArray());
    }

    private bool IsQuantum => problem.Solver.Radiation == Radiation.QuantumCorrected;

    private double ComptonLength => problem.Species.ComptonLength * frame.PerMeter;

    public IKernel Build()
    {
        Precision precision = problem.Solver.Precision;
        bool alone = problem.Fields.Count == 0 && problem.Uniform.Strength == 0;
        if (alone && problem.Lasers is [Laser laser] && problem.Solver.Method == Method.Adaptive && plan.Spectrum is null)
        {
            var wave = new Wave(new Pulse(laser), frame, resolution, precision);
            return laser.Waist is null ? WithForce<LoneLaser<Off, Off>, On>(new(wave))
                : laser.Order == 1 ? WithForce<LoneLaser<On, Off>, On>(new(wave))
                : WithForce<LoneLaser<On, On>, On>(new(wave));
        }

        var uniform = new UniformField(problem.Uniform, frame, resolution);
        if (problem.Lasers.Count == 0)
        {
            return WithOwnFields(uniform, 0);
        }

        PlacedLaser[] lasers = [.. problem.Lasers.Select(each => new PlacedLaser(new Pulse(each), frame, resolution, precision))];
        return WithOwnFields(new Superposition<TLasers>(uniform, backend.Upload(lasers), lasers.Length), 0);
    }

    private IKernel WithOwnFields<TField>(TField field, int next)
        where TField : struct, IKernelField => next == problem.Fields.Count
            ? WithForce<TField, Off>(field)
            : ((IOwnField)problem.Fields[next]).Accept(new OwnFieldAdder<TField>(this, field, next));

    /// <summary><typeparamref name="TLone"/> tells whether the field is a lone laser, to be stepped through in its phase.</summary>
    private IKernel WithForce<TField, TLone>(TField field)
        where TField : struct, IKernelField
        where TLone : ISwitch
    {
        double tau0 = problem.Species.RadiationLength * frame.PerMeter;
        return problem.Solver.Radiation switch
        {
            Radiation.None => WithSpin<TField, TLone, ClassicalForce<Off, Off>>(field, new(tau0)),
            Radiation.QuantumCorrected => WithSpin<TField, TLone, QuantumForce<TNumbers>>(field, new(numbers, gaunt, tau0, ComptonLength)),
            Radiation.LandauLifshitz when typeof(TField) != typeof(UniformField) => WithSpin<TField, TLone, ClassicalForce<On, On>>(field, new(tau0)),
            _ => WithSpin<TField, TLone, ClassicalForce<On, Off>>(field, new(tau0)),
        };
    }

    private IKernel WithSpin<TField, TLone, TForce>(TField field, TForce force)
        where TField : struct, IKernelField
        where TLone : ISwitch
        where TForce : struct, IForce
    {
        double anomaly = problem.Species.Anomaly ?? 0;
        return plan.Spectrum is { } spectrum ? WithSpectrum<TField, TForce>(new(field, force, anomaly), spectrum)
            : problem.Solver.Spin ? WithMethod<TField, TLone, TForce, On>(new(field, force, anomaly))
            : WithMethod<TField, TLone, TForce, Off>(new(field, force, anomaly));
    }

    private IKernel WithMethod<TField, TLone, TForce, TSpin>(Dynamics<T, TField, TForce, TSpin> dynamics)
        where TField : struct, IKernelField
        where TLone : ISwitch
        where TForce : struct, IForce
        where TSpin : ISwitch
    {
        if (TLone.IsOn)
        {
            return backend.Compile(Adaptive<LightFrontChart<T, TField, TForce, TSpin>, LightFrontCoordinates<T, TField, TSpin>>(new(dynamics)));
        }

        return problem.Solver.Method == Method.Adaptive
            ? backend.Compile(Adaptive<ExponentialChart<T, TField, TForce, TSpin>, ExponentialCoordinates<T, TSpin>>(new(dynamics)))
            : backend.Compile(new FirstOrderStepper<T, TField, TForce, TSpin>(
                dynamics, new Finish(problem.Stop, frame), problem.Solver.FirstOrderStep, inPhase: problem.Lasers.Count));
    }

    private IKernel WithSpectrum<TField, TForce>(Dynamics<T, TField, TForce, Off> dynamics, Spectrum spectrum)
        where TField : struct, IKernelField
        where TForce : struct, IForce
    {
        IKernel Observed<TObserver>(TObserver observer)
            where TObserver : struct, IObserver<T> =>
            backend.Compile(new RadiatingStepper<T, TField, TForce, TObserver, TNumbers>(
                Adaptive<ExponentialChart<T, TField, TForce, Off>, ExponentialCoordinates<T, Off>>(new(dynamics)), observer));

        return spectrum.Direction is { } direction
            ? Observed(new DistantObserver<T, TNumbers>(numbers, firstPoint, spectrum.Points, frame.Axes.DirectionFromLab(direction.Normalized())))
            : Observed(new SynchrotronObserver<T, TNumbers>(numbers, firstPoint, spectrum.Points, tail, bessel, ComptonLength, IsQuantum ? 1 : 0));
    }

    private AdaptiveStepper<T, TChart, TCoordinates, TNumbers> Adaptive<TChart, TCoordinates>(TChart chart)
        where TChart : struct, IChart<T, TCoordinates>
        where TCoordinates : unmanaged, ICoordinates<T, TCoordinates> =>
        new(chart, numbers, new Finish(problem.Stop, frame), new StepControl(resolution));

    private sealed class OwnFieldAdder<TOthers>(KernelBuilder<T, TNumbers, TLasers> builder, TOthers others, int index) : IOwnFieldVisitor<IKernel>
        where TOthers : struct, IKernelField
    {
        public IKernel Visit<TField>(OwnField<TField> own)
            where TField : unmanaged, IField
        {
            var placement = new OwnFieldPlacement(own, builder.frame, builder.resolution, builder.problem.Solver.Precision);
            return builder.WithOwnFields(new WithOwnField<TOthers, TField>(others, own.Formula, placement), index + 1);
        }
    }
}
