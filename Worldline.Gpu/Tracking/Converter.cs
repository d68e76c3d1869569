namespace Worldline.Gpu;

/// <summary>
/// Between particles in the lab and in SI, and the kernels' states. It works in double precision whatever the kernel's.
/// </summary>
internal sealed class Converter(Problem problem)
{
    private readonly TrackerFrame frame = new(problem);
    private readonly bool spin = problem.Solver.Spin;
    private readonly Time? stopTime = problem.Stop.Time;
    private readonly Time? stopProperTime = problem.Stop.ProperTime;
    private readonly double restEnergy = problem.Species.RestEnergy.InJoules;
    private readonly double chiPerField = problem.Species.ComptonLength * problem.Wavenumber;
    private readonly double meters = 1 / problem.Wavenumber;
    private readonly double seconds = 1 / (problem.Wavenumber * Constants.SpeedOfLight);

    /// <summary>A particle that comes back still running has used up its steps.</summary>
    [MethodImpl(Inline)]
    public static ParticleStatus StatusOf(in State<Float64> state) =>
        state.Status.Value == 0 ? ParticleStatus.StepLimit : (ParticleStatus)((int)state.Status.Value - 1);

    [MethodImpl(Hot)]
    public void ToState(in Particle particle, out State<Float64> state)
    {
        Vector3D r = frame.PerMeter * frame.Axes.FromLab(particle.Position.InSI - frame.Origin);
        double t = frame.PerSecond * (particle.Time.InSeconds - frame.OriginTime);
        state = new()
        {
            A = StartingBoost(particle.U, out double gamma),
            X = new(t + r.Z, t - r.Z, r.X, r.Y),
            Share = 1,
            Fineness = 1,
            StartGamma = gamma,
        };
    }

    [MethodImpl(Hot)]
    public void ToFinal(in Particle start, in State<Float64> state, out FinalParticle final)
    {
        ParticleStatus status = StatusOf(state);
        Vector3D u = Momentum(state.A);
        bool finite = double.IsFinite(u.Dot(u) + state.X.Size().Value + state.PeakW.Value);
        if (!finite || state.Tau.Value <= 0 || start.Time.InSeconds >= stopTime?.InSeconds)
        {
            final = FinalParticle.Unmoved(start, spin) with { Status = finite ? status : ParticleStatus.NotFinite };
            return;
        }

        bool done = status == ParticleStatus.Done;
        final = new FinalParticle
        {
            Id = start.Id,
            Time = done && stopTime.HasValue ? stopTime.GetValueOrDefault() : LabTime(state),
            Position = Position(state),
            U = u,
            Weight = start.Weight,
            Spin = spin ? FinalSpin(start, state.A) : default,
            ProperTime =
                done && stopProperTime.HasValue ? stopProperTime.GetValueOrDefault() : Time.Seconds(seconds * state.Tau.Value),
            RadiatedEnergy = Energy.Joules(restEnergy * state.Radiated.Value),
            ChiMax = chiPerField * Math.Sqrt(state.PeakW.Value),
            MassShellError = Math.Abs(state.A.Determinant().Square().Value - 1),
            Status = status,
        };
    }

    public TrackPoint ToPoint(in State<Float64> state) =>
        new()
        {
            ProperTime = Time.Seconds(seconds * state.Tau.Value),
            Time = LabTime(state),
            Position = Position(state),
            U = Momentum(state.A),
            Chi = chiPerField * Math.Sqrt(state.LastW.Value),
        };

    /// <summary>Turns a kernel's sums into d²W/(dE dΩ) or dW/dE. See the two observers.</summary>
    public double IntensityUnit(Spectrum spectrum)
    {
        // q²/(16π³ ε0 c ħ) is (3/8π²) τ0/λc.
        double tau0 = problem.Species.RadiationLength * frame.PerMeter;
        return spectrum.Direction is null
            ? Math.Sqrt(3) / (2 * Math.PI) * tau0 / (chiPerField * chiPerField)
            : 3 / (8 * Math.PI * Math.PI) * tau0 / chiPerField;
    }

    /// <summary>The K of A = (pure boost) K. It is proportional to A + (A†)⁻¹, in which nothing cancels.</summary>
    [MethodImpl(Hot)]
    private static Spinor<Float64> RotationOf(in Spinor<Float64> a)
    {
        (Complex<Float64> c, Complex<Float64> d) = (a.C - a.B.Conjugate(), a.D + a.A.Conjugate());
        Float64 scale = 1 / Float64.Sqrt(c.Square() + d.Square());
        return Spinor<Float64>.Rotation(scale * c, scale * d);
    }

    /// <summary>The triangular A with A A† = U. For a particle that follows the laser, γ − uz is (1 + u⊥²)/(γ + uz).</summary>
    [MethodImpl(Inline)]
    private Spinor<Float64> StartingBoost(Vector3D inLab, out double gamma)
    {
        Vector3D u = frame.Axes.FromLab(inLab);
        double across = 1 + u.X * u.X + u.Y * u.Y;
        gamma = Math.Sqrt(across + u.Z * u.Z);
        double root = Math.Sqrt(u.Z > 0 ? across / (gamma + u.Z) : gamma - u.Z);
        double inverse = 1 / root;
        return new(new(inverse, 0), new(inverse * u.X, -inverse * u.Y), default, new(root, 0));
    }

    [MethodImpl(Hot)]
    private Vector3D FinalSpin(in Particle start, in Spinor<Float64> a)
    {
        Vector3D before = frame.Axes.FromLab(start.Spin);
        Spinor<Float64> turn = RotationOf(a) * RotationOf(StartingBoost(start.U, out _)).Inverse();
        Triple<Float64> after = turn.ToLab(Generator<Float64>.Boost(new(before.X, before.Y, before.Z))).Electric();
        return frame.Axes.ToLab(new(after.X.Value, after.Y.Value, after.Z.Value));
    }

    [MethodImpl(Inline)]
    private Vector3D Momentum(in Spinor<Float64> a) => ToLab(a.Velocity());

    [MethodImpl(Inline)]
    private Vector3D<Length> Position(in State<Float64> state) => Particle.Meters(frame.Origin + meters * ToLab(state.X));

    [MethodImpl(Inline)]
    private Time LabTime(in State<Float64> state) => Time.Seconds(frame.OriginTime + seconds * state.X.Time().Value);

    [MethodImpl(Inline)]
    private Vector3D ToLab(in FourVector<Float64> v) => frame.Axes.ToLab(new(v.X.Value, v.Y.Value, v.Z().Value));
}
