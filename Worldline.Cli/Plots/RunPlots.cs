using ScottPlot;
using Worldline.IO;

namespace Worldline.Cli;

/// <summary>A run's pictures, all from data that do not grow with the beam.</summary>
internal static class RunPlots
{
    public static IEnumerable<(string Name, byte[] Png)> Draw(Problem problem, Summary summary, PlotSample sample)
    {
        string beam = problem.Species.ToString();
        string title =
            $"{Format.Count(summary.ParticleCount, beam.Contains(' ', StringComparison.Ordinal) ? "particle" : beam)}"
            + (sample.Stride > 1 ? $", from a sample of {sample.Points.Count:N0}" : "");
        List<(string Name, Func<byte[]> Draw)> plots =
        [
            (ResultNames.EnergyPlot, () => Energy(sample, title)),
            (ResultNames.AnglePlot, () => Angles(sample, title)),
            .. summary.Histograms.Select(
                (result, i) => (ResultNames.Histogram(i, "png"), (Func<byte[]>)(() => Histogram(result, summary.TotalWeight)))
            ),
            .. summary.Spectra.Select((result, i) => (ResultNames.Spectrum(i, "png"), (Func<byte[]>)(() => Spectrum(result)))),
        ];
        if (sample.Tracks.Count > 0)
        {
            plots.Add((ResultNames.TrackPlot, () => TrackPlot.Draw(sample.Tracks)));
        }

        List<(string, byte[])> drawn = [];
        foreach ((string name, Func<byte[]> draw) in plots)
        {
            try
            {
                drawn.Add((name, draw()));
            }
            catch (Exception error)
            {
                // A graphics library that does not load on some node must not hold back the results.
                Messages.Warn([$"{name} could not be drawn: {error.GetBaseException().Message}"]);
            }
        }

        return drawn;
    }

    private static byte[] Energy(PlotSample sample, string title)
    {
        double[] before = [.. sample.Points.Select(point => point.KineticBefore)];
        double[] after = [.. sample.Points.Select(point => point.KineticAfter)];
        var bins = Bins.For(
            [.. before, .. after],
            Math.Clamp((int)(1.5 * Math.Sqrt(before.Length)), 60, 200),
            1e-3 * Constants.ElementaryCharge
        );
        bins = bins with { Lower = Math.Max(0, bins.Lower) };
        double[] Fill(double[] energies)
        {
            double[] weights = new double[bins.Count];
            foreach (
                (int bin, SamplePoint point) in energies.Select(bins.IndexOf).Zip(sample.Points).Where(entry => entry.First >= 0)
            )
            {
                weights[bin] += sample.Stride * point.Weight;
            }

            return weights;
        }

        // A narrow peak would flatten the other curve, so it is drawn shorter, and says so.
        (double[] first, double[] second) = (Fill(before), Fill(after));
        double shrink = second.Max() > 0 && first.Max() > 3 * second.Max() ? Math.Floor(first.Max() / second.Max()) : 1;
        var scale = Scale.For("kinetic energy", "eV", bins.Upper);
        Plot plot = Canvas.New(
            scale.Label,
            $"particles per bin of {Format.WithUnit((bins.Upper - bins.Lower) / bins.Count / Constants.ElementaryCharge, "eV")}",
            title
        );
        Charts.Steps(
            plot,
            bins.In(scale),
            [.. first.Select(weight => weight / shrink)],
            0,
            shrink > 1 ? $"before, divided by {shrink}" : "before"
        );
        Charts.Steps(plot, bins.In(scale), second, 1, "after");
        Charts.LimitSteps(plot, bins.In(scale), 1.1 * Math.Max(first.Max() / shrink, second.Max()));
        plot.Legend.Orientation = Orientation.Horizontal;
        plot.ShowLegend(Alignment.UpperCenter);
        return Canvas.Png(plot);
    }

    private static byte[] Angles(PlotSample sample, string title)
    {
        int count = Math.Clamp((int)Math.Sqrt(sample.Points.Count / 8.0), 25, 110);
        var x = Bins.For([.. sample.Points.Select(point => point.AngleX)], count, 1e-9);
        var y = Bins.For([.. sample.Points.Select(point => point.AngleY)], count, 1e-9);

        // Both axes have one span, so that a round beam looks round.
        double half = Math.Max(x.Upper - x.Lower, y.Upper - y.Lower) / 2;
        Bins Widened(Bins bins) =>
            bins with
            {
                Lower = (bins.Lower + bins.Upper) / 2 - half,
                Upper = (bins.Lower + bins.Upper) / 2 + half,
            };
        (x, y) = (Widened(x), Widened(y));
        double[] weights = new double[x.Count * y.Count];
        foreach (SamplePoint point in sample.Points)
        {
            if ((x.IndexOf(point.AngleX), y.IndexOf(point.AngleY)) is ( >= 0 and int i, >= 0 and int j))
            {
                weights[i * y.Count + j] += sample.Stride * point.Weight;
            }
        }

        double[] ends = [x.Lower, x.Upper, y.Lower, y.Upper];
        var scale = Scale.For("final angle x", "rad", ends);
        Plot plot = Canvas.New(scale.Label, Scale.For("final angle y", "rad", ends).Label, title);
        Charts.Map(plot, x.In(scale), y.In(scale), weights);
        return Canvas.Png(plot, width: 880);
    }

    private static byte[] Histogram(HistogramResult result, double totalWeight)
    {
        static Bins BinsOf(HistogramAxis axis) => new Bins(axis.Lower, axis.Upper, axis.Bins).In(Scale.For(axis));
        (HistogramAxis first, HistogramAxis? second) = result.Histogram;
        string title =
            result.WeightOutside > 0
                ? $"{Format.Number(100 * result.WeightOutside / totalWeight, 3)}% of the weight is outside the range"
                : "";
        Plot plot = Canvas.New(Scale.For(first).Label, second is null ? "particles per bin" : Scale.For(second).Label, title);
        if (second is null)
        {
            Charts.Steps(plot, BinsOf(first), result.Weights, 0);
            Charts.LimitSteps(plot, BinsOf(first), result.Weights.Max());
        }
        else
        {
            Charts.Map(plot, BinsOf(first), BinsOf(second), result.Weights);
        }

        return Canvas.Png(plot);
    }

    private static byte[] Spectrum(SpectrumResult result)
    {
        var scale = Scale.For("photon energy", "eV", result.Energies[^1].InJoules);
        double[] energies = scale.Of(result.Energies.Select(energy => energy.InJoules));
        double[] intensities = [.. result.Intensities];
        double peak = intensities.Max();
        Plot plot = result.Spectrum.Direction is { } direction
            ? Canvas.New(scale.Label, "d²W / dE dΩ (per steradian)", $"Radiation along {direction}")
            : Canvas.New(scale.Label, "dW / dE", "Radiation over all angles");
        if (result.Spectrum.Spacing == Spacing.Log && peak > 0 && energies.Length > 1)
        {
            // Eight decades below the peak are shown at most.
            double[] logs = [.. intensities.Select(intensity => Math.Log10(Math.Max(intensity, 1e-9 * peak)))];
            (double lowest, double highest) = (Math.Max(logs.Min(), Math.Log10(peak) - 8) - 0.1, Math.Log10(peak) + 0.3);
            Canvas.Line(plot, [.. energies.Select(Math.Log10)], logs, 0);
            Canvas.Logarithmic(plot.Axes.Bottom, Math.Log10(energies[0]), Math.Log10(energies[^1]));
            Canvas.Logarithmic(plot.Axes.Left, lowest, highest);
            plot.Axes.SetLimits(Math.Log10(energies[0]), Math.Log10(energies[^1]), lowest, highest);
        }
        else
        {
            Canvas.Line(plot, energies, intensities, 0);
            Charts.LimitSteps(
                plot,
                energies.Length > 1 ? new Bins(energies[0], energies[^1], 1) : new Bins(0, 2 * energies[0], 1),
                peak
            );
        }

        return Canvas.Png(plot);
    }
}
