namespace Worldline.Gpu;

/// <summary>
/// The eighth-order Runge-Kutta formula of Dormand and Prince with its error estimates of orders 5 and 3, DOP853 (Hairer, Nørsett
/// and Wanner, Solving Ordinary Differential Equations I, section II.10). It stands at the start of every kernel's table.
/// </summary>
internal static class DormandPrince
{
    public const int Stages = 12;

    // A stage's row: its node c, its weight b, its two error weights, and the next stage's a for the stages so far.
    public const int Node = 0;
    public const int Weight = 1;
    public const int FifthOrderError = 2;
    public const int ThirdOrderError = 3;
    public const int Next = 4;
    public const int RowLength = Next + Stages;

    // The outer nodes lie just within the step, so that one that ends on a kink sees the field on its own side only.
    private static readonly double[] Nodes =
    [
        1e-12, 0.05260015195876773, 0.0789002279381516, 0.1183503419072274, 0.2816496580927726, 1.0 / 3,
        0.25, 4.0 / 13, 127.0 / 195, 0.6, 6.0 / 7, 1 - 1e-12,
    ];

    private static readonly double[] Weights =
    [
        0.054293734116568765, 0, 0, 0, 0, 4.450312892752409, 1.8915178993145003, -5.801203960010585,
        0.3111643669578199, -0.1521609496625161, 0.20136540080403034, 0.04471061572777259,
    ];

    private static readonly double[] FifthOrderErrors =
    [
        0.01312004499419488, 0, 0, 0, 0, -1.2251564463762044, -0.4957589496572502, 1.6643771824549864,
        -0.35032884874997366, 0.3341791187130175, 0.08192320648511571, -0.022355307863886294,
    ];

    private static readonly double[] ThirdOrderWeights = [31.0 / 127, 0, 0, 0, 0, 0, 0, 0, 0.7338466882816119, 0, 0, 3.0 / 136];

    private static readonly double[][] Couplings =
    [
        [0.05260015195876773],
        [0.0197250569845379, 0.0591751709536137],
        [0.02958758547680685, 0, 0.08876275643042054],
        [0.2413651341592667, 0, -0.8845494793282861, 0.924834003261792],
        [0.037037037037037035, 0, 0, 0.17082860872947386, 0.12546768756682242],
        [0.037109375, 0, 0, 0.17025221101954405, 0.06021653898045596, -0.017578125],
        [
            0.03709200011850479, 0, 0, 0.17038392571223998, 0.10726203044637328, -0.015319437748624402,
            0.008273789163814023,
        ],
        [
            0.6241109587160757, 0, 0, -3.3608926294469414, -0.868219346841726, 27.59209969944671,
            20.154067550477894, -43.48988418106996,
        ],
        [
            0.47766253643826434, 0, 0, -2.4881146199716677, -0.590290826836843, 21.230051448181193,
            15.279233632882423, -33.28821096898486, -0.020331201708508627,
        ],
        [
            -0.9371424300859873, 0, 0, 5.186372428844064, 1.0914373489967295, -8.149787010746927,
            -18.52006565999696, 22.739487099350505, 2.4936055526796523, -3.0467644718982196,
        ],
        [
            2.273310147516538, 0, 0, -10.53449546673725, -2.0008720582248625, -17.9589318631188,
            27.94888452941996, -2.8589982771350235, -8.87285693353063, 12.360567175794303, 0.6433927460157636,
        ],
        [],
    ];

    public static List<Constant> Table()
    {
        var table = new List<Constant>();
        for (int stage = 0; stage < Stages; stage++)
        {
            double third = Weights[stage] - ThirdOrderWeights[stage];
            double[] row =
                [Nodes[stage], Weights[stage], FifthOrderErrors[stage], third, .. Couplings[stage], .. new double[Stages]];
            for (int i = 0; i < RowLength; i++)
            {
                table.Add(row[i]);
            }
        }

        return table;
    }

    /// <summary>Stages 1 to 4 are of low order, and only prepare the later ones.</summary>
    public static bool HasWeight(int stage) => stage == 0 || stage > 4;
}
