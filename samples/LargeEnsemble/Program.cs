// A beam of any size in flat memory: results come in chunks, and a tally adds them up. Give a count as the argument.
using Worldline;
using Worldline.Gpu;

var problem = new Problem
{
    Lasers = [new Laser { Wavelength = Length.Micrometers(0.8), A0 = 50, Envelope = Envelope.Cos2, TotalCycles = 10 }],
    Beam = new Beam { Count = args is [string count] ? long.Parse(count, null) : 1_000_000, Gamma = 300, EnergySpread = 0.1 },
    Histograms = [new Histogram(new HistogramAxis(Observable.Gamma, 0, 400) { Bins = 8 })],
};

var tally = new Tally(problem);
double highest = 0;
foreach (ResultChunk chunk in new Tracker().Stream(problem))
{
    tally.Add(chunk);
    foreach (FinalParticle particle in chunk.Particles)
    {
        highest = Math.Max(highest, particle.Gamma);
    }
}

Summary summary = tally.Summarize();
Console.WriteLine($"{summary.ParticleCount:N0} particles in {summary.TrackSeconds:F1} s. The highest γ is {highest:F1}.");
Console.WriteLine($"In bins of 50: {string.Join(", ", summary.Histograms[0].Weights)}");
