using System.Diagnostics;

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
    private readonly Chebyshev gaunt,
        tail,
        bessel;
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
            table.AddRange(
                Enumerable.Range(0, spectrum.Points).Select(point => (Constant)(spectrum.EnergyAt(point).InJoules / unit))
            );
        }

        numbers = backend.Upload(table.ToArray());
    }

    /// <summary>The last choice, of the method, which depends on the kind of field.</summary>
    private interface IMethodChoice
    {
        IKernel Build<TForce, TSpin>(TForce force)
            where TForce : struct, IForce
            where TSpin : ISwitch;
    }

    private double Anomaly => problem.Species.Anomaly ?? 0;

    private bool IsQuantum => problem.Solver.Radiation == Radiation.QuantumCorrected;

    private double ComptonLength => problem.Species.ComptonLength * frame.PerMeter;

    public IKernel Build()
    {
        Precision precision = problem.Solver.Precision;
        if (plan.LoneLaser is { } laser)
        {
            var wave = new Wave(new Pulse(laser), frame, resolution, precision);
            return laser.Waist is null ? WithForce(new InPhase<PlaneLaser>(this, new(wave)))
                : laser.Order == 1 ? WithForce(new InPhase<ParaxialLaser>(this, new(wave)))
                : WithForce(new InPhase<CorrectedLaser>(this, new(wave)));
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
        where TField : struct, IKernelField =>
        next == problem.Fields.Count
            ? WithForce(new InProperTime<TField>(this, field))
            : ((IOwnField)problem.Fields[next]).Accept(new OwnFieldAdder<TField>(this, field, next));

    private IKernel WithForce(IMethodChoice choice)
    {
        IKernel WithSpin<TForce>(TForce force)
            where TForce : struct, IForce =>
            problem.Solver.Spin && plan.Spectrum is null ? choice.Build<TForce, On>(force) : choice.Build<TForce, Off>(force);

        // A uniform field has no derivative.
        double tau0 = problem.Species.RadiationLength * frame.PerMeter;
        return problem.Solver.Radiation switch
        {
            Radiation.None => WithSpin(new ClassicalForce<Off, Off>(tau0)),
            Radiation.QuantumCorrected => WithSpin(new QuantumForce<TNumbers>(numbers, gaunt, tau0, ComptonLength)),
            Radiation.LandauLifshitz when choice is not InProperTime<UniformField> => WithSpin(new ClassicalForce<On, On>(tau0)),
            Radiation.LandauLifshitz or Radiation.LandauLifshitzReduced => WithSpin(new ClassicalForce<On, Off>(tau0)),
            _ => throw new UnreachableException(),
        };
    }

    /// <summary>Compiles a stepper as it is, or with the observer of the plan's spectrum.</summary>
    private IKernel Observed<TParts, TField, TForce, TSpin>(
        AdaptiveStepper<T, TParts, ExponentialCoordinates<T, TSpin>> stepper,
        Dynamics<T, TField, TForce, TSpin> dynamics
    )
        where TParts : struct, IStepParts<T, ExponentialCoordinates<T, TSpin>>
        where TField : struct, IKernelField
        where TForce : struct, IForce
        where TSpin : ISwitch
    {
        IKernel With<TObserver>(TObserver observer)
            where TObserver : struct, IObserver<T> =>
            backend.Compile(new RadiatingStepper<T, TParts, TField, TForce, TSpin, TObserver>(stepper, dynamics, observer));

        return plan.Spectrum switch
        {
            null => backend.Compile(stepper),
            { Direction: { } n } => With(
                new DistantObserver<T, TNumbers>(numbers, firstPoint, plan.Points, frame.Axes.DirectionFromLab(n.Normalized()))
            ),
            _ => With(
                new SynchrotronObserver<T, TNumbers>(
                    numbers,
                    firstPoint,
                    plan.Points,
                    tail,
                    bessel,
                    ComptonLength,
                    IsQuantum ? 1 : 0
                )
            ),
        };
    }

    private StepParts<TNumber, TChart, TCoordinates, TNumbers> Parts<TNumber, TChart, TCoordinates>(TChart chart)
        where TNumber : unmanaged, ILanes<TNumber>, IReal<TNumber>
        where TChart : struct, IChart<TNumber, TCoordinates>
        where TCoordinates : unmanaged, ICoordinates<TNumber, TCoordinates> =>
        new(chart, numbers, new Finish(problem.Stop, frame), new StepControl(problem, resolution, TChart.StepsInPhase));

    private FlatParts<T, TCoordinates> Flat<TCoordinates, TChart, TTraced>(TChart chart)
        where TCoordinates : unmanaged, ICoordinates<T, TCoordinates>
        where TChart : struct, IChart<Traced, TTraced>
        where TTraced : unmanaged, ICoordinates<Traced, TTraced> =>
        FlatParts<T, TCoordinates>.Of<StepParts<Traced, TChart, TTraced, TNumbers>, TTraced>(
            Parts<Traced, TChart, TTraced>(chart)
        );

    private sealed class InPhase<TField>(KernelBuilder<T, TNumbers, TLasers> builder, TField field) : IMethodChoice
        where TField : struct, ILoneLaser
    {
        public IKernel Build<TForce, TSpin>(TForce force)
            where TForce : struct, IForce
            where TSpin : ISwitch
        {
            var dynamics = new Dynamics<T, TField, TForce, TSpin>(field, force, builder.Anomaly);
            IKernel Compile<TParts>(TParts parts)
                where TParts : struct, IStepParts<T, LightFrontCoordinates<T, TField, TSpin>> =>
                builder.backend.Compile(new AdaptiveStepper<T, TParts, LightFrontCoordinates<T, TField, TSpin>>(parts));

            return builder.backend.Flattens
                ? Compile(
                    builder.Flat<
                        LightFrontCoordinates<T, TField, TSpin>,
                        LightFrontChart<Traced, TField, TForce, TSpin>,
                        LightFrontCoordinates<Traced, TField, TSpin>
                    >(new(new(field, force, builder.Anomaly)))
                )
                : Compile(
                    builder.Parts<T, LightFrontChart<T, TField, TForce, TSpin>, LightFrontCoordinates<T, TField, TSpin>>(
                        new(dynamics)
                    )
                );
        }
    }

    private sealed class InProperTime<TField>(KernelBuilder<T, TNumbers, TLasers> builder, TField field) : IMethodChoice
        where TField : struct, IKernelField
    {
        public IKernel Build<TForce, TSpin>(TForce force)
            where TForce : struct, IForce
            where TSpin : ISwitch
        {
            Problem problem = builder.problem;
            var dynamics = new Dynamics<T, TField, TForce, TSpin>(field, force, builder.Anomaly);
            if (problem.Solver.Method == Method.FirstOrder)
            {
                return builder.backend.Compile(
                    new FirstOrderStepper<T, TField, TForce, TSpin>(
                        dynamics,
                        new Finish(problem.Stop, builder.frame),
                        problem.Solver.FirstOrderStep,
                        problem.Lasers.Count
                    )
                );
            }

            IKernel Compile<TParts>(TParts parts)
                where TParts : struct, IStepParts<T, ExponentialCoordinates<T, TSpin>> =>
                builder.Observed(new AdaptiveStepper<T, TParts, ExponentialCoordinates<T, TSpin>>(parts), dynamics);

            return builder.backend.Flattens
                ? Compile(
                    builder.Flat<
                        ExponentialCoordinates<T, TSpin>,
                        ExponentialChart<Traced, TField, TForce, TSpin>,
                        ExponentialCoordinates<Traced, TSpin>
                    >(new(new(field, force, builder.Anomaly)))
                )
                : Compile(
                    builder.Parts<T, ExponentialChart<T, TField, TForce, TSpin>, ExponentialCoordinates<T, TSpin>>(new(dynamics))
                );
        }
    }

    private sealed class OwnFieldAdder<TOthers>(KernelBuilder<T, TNumbers, TLasers> builder, TOthers others, int index)
        : IOwnFieldVisitor<IKernel>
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
