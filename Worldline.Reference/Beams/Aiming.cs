namespace Worldline;

/// <summary>Turns and moves given particles as one rigid body, so that their centroid crosses a point at a time.</summary>
internal sealed class Aiming
{
    private readonly Beam beam;
    private readonly SourceSurvey survey;
    private readonly Axes turn;

    public Aiming(Beam beam, SourceSurvey survey)
    {
        this.beam = beam;
        this.survey = survey;

        // The shortest turn has no definite axis for a beam that is reversed, so that one is first flipped about its y axis.
        Vector3D from = survey.Direction;
        Vector3D to = beam.Direction.Normalized();
        bool reversed = from.Dot(to) < -0.9;
        Vector3D flipAxis = Axes.Along(to).Y;
        Vector3D Flip(Vector3D v) => reversed ? 2 * v.Dot(flipAxis) * flipAxis - v : v;
        Vector3D Turn(Vector3D v) => ShortestTurn(Flip(from), to, Flip(v));
        turn = new Axes(Turn(Axes.Lab.X), Turn(Axes.Lab.Y), Turn(Axes.Lab.Z));
    }

    public Particle Apply(in Particle particle) =>
        particle with
        {
            Time = Time.Seconds(particle.Time.InSeconds - survey.MeanTime + beam.Arrival.InSeconds),
            Position = Particle.Meters(turn.ToLab(particle.Position.InSI - survey.Centroid) + beam.Position.InSI),
            U = turn.ToLab(particle.U),
            Spin = turn.ToLab(particle.Spin),
        };

    /// <summary>Rodrigues' formula for the rotation about from × to.</summary>
    private static Vector3D ShortestTurn(Vector3D from, Vector3D to, Vector3D v)
    {
        Vector3D axis = from.Cross(to);
        return v + axis.Cross(v) + 1 / (1 + from.Dot(to)) * axis.Cross(axis.Cross(v));
    }
}
