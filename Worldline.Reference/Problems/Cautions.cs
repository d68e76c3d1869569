using static System.FormattableString;

namespace Worldline;

/// <summary>The warnings of a run. Each gives its figure and what to do.</summary>
internal static class Cautions
{
    private const double TightestSingle = 1e-6;
    private const double TightestDouble = 1e-14;
    private const double LowestLocallyConstantA0 = 5;

    /// <summary>The error of u relative to γ that a solver's settings promise.</summary>
    public static double PromisedError(Solver solver) =>
        100 * Math.Max(solver.Tolerance, solver.Precision == Precision.Single ? TightestSingle : TightestDouble);

    public static IEnumerable<string> Before(Problem problem)
    {
        foreach (string warning in problem.Beam.Particles?.Warnings ?? [])
        {
            yield return warning;
        }

        Solver solver = problem.Solver;
        (double tightest, string cure) =
            solver.Precision == Precision.Single ? (TightestSingle, " Use double precision for more.") : (TightestDouble, "");
        if (solver.Method == Method.Adaptive && solver.Tolerance < tightest)
        {
            string precision = solver.Precision.ToString().ToLowerInvariant();
            yield return Invariant(
                $"{precision} precision cannot hold the tolerance {solver.Tolerance:0.##e0}: its limit is about {tightest:0e0}.{cure}"
            );
        }

        for (int i = 0; i < problem.Lasers.Count; i++)
        {
            // The first term left out is of the order of the diffraction angle 2/(k w0) to the power order + 1.
            Laser laser = problem.Lasers[i];
            double wavelengths = laser.Waist?.InMeters / laser.Wavelength.InMeters ?? double.PositiveInfinity;
            double neglected = Math.Pow(1 / (Math.PI * wavelengths), laser.Order + 1);
            if (neglected > 0.01)
            {
                yield return Invariant(
                    $"laser {i + 1}: a waist of {wavelengths:G3} wavelengths is too small for a focus of order {laser.Order}, "
                )
                    + Invariant($"whose neglected terms are about {100 * neglected:G2}% of the field. ")
                    + (laser.Order < 5 ? "Use order = 5, or a wider waist." : "Use a wider waist.");
            }
        }

        // What counts is the particle's own a0, which is lower for a heavier one.
        double perA0 = Math.Abs(problem.Species.Coupling / Species.Electron.Coupling);
        double strongest = problem
            .Lasers.Select(laser => perA0 * new Pulse(laser).A0)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Max();
        if (strongest < LowestLocallyConstantA0 && problem.Spectra.Any(spectrum => spectrum.Direction is null))
        {
            yield return Invariant(
                $"a0 = {strongest:G3} (for this species) is too small for the locally constant field approximation, "
            )
                + Invariant(
                    $"which needs about {LowestLocallyConstantA0} or more: the spectrum over all angles has the right total but not the right shape. "
                )
                + "Give the spectrum a direction.";
        }
    }

    public static IEnumerable<string> After(Problem problem, Summary summary, long notFinite, int auditsWanted)
    {
        Solver solver = problem.Solver;
        if (summary.Unfinished > notFinite)
        {
            yield return Invariant(
                $"{summary.Unfinished - notFinite} particles have the status step-limit. Raise solver.max_steps ({solver.MaxSteps})"
            )
                + (
                    solver.Method == Method.FirstOrder
                        ? ", or shorten solver.step if the iteration did not converge."
                        : " or stop earlier."
                );
        }

        if (notFinite > 0)
        {
            yield return Invariant(
                $"{notFinite} particles have the status not-finite, and are left at their last good state. Check the fields there"
            ) + (solver.Precision == Precision.Single ? ", or use double precision." : ".");
        }

        if (summary.ChiMax > 0.1 && solver.Radiation != Radiation.QuantumCorrected)
        {
            yield return Invariant($"χ reaches {summary.ChiMax:G3}. Above 0.1 classical radiation is too strong, here by up to ")
                + Invariant($"{1 / Reference.GauntFactor.At(summary.ChiMax):G2} times. Use radiation = \"quantum-corrected\".");
        }

        if (summary.AuditError > PromisedError(solver))
        {
            yield return Invariant(
                $"the audit finds an error of {summary.AuditError:0.0e0} in u/γ, far above the tolerance {solver.Tolerance:0.##e0}. "
            )
                + "Likely causes: chaotic motion, in which only the beam's statistics mean anything; single precision; "
                + "or the device, which worldline validate checks.";
        }

        if (summary.Audited < auditsWanted)
        {
            yield return Invariant(
                $"the reference solver finished only {summary.Audited} of the audit's {auditsWanted} particles in its time. "
            ) + "Run worldline validate on the deck for a full check.";
        }
    }
}
