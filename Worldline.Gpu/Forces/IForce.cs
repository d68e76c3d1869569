namespace Worldline.Gpu;

/// <summary>A model of radiation reaction. Each is a type, so that a kernel holds only the terms that it uses.</summary>
internal interface IForce
{
    /// <summary>Whether the force has the term τ0 g (F F u − w u).</summary>
    static abstract bool Recoils { get; }

    /// <summary>Whether the force has the term τ0 Ḟ u.</summary>
    static abstract bool HasDerivative { get; }

    /// <summary>τ0 g, given w = −(F u)², the square of the electric field in the rest frame.</summary>
    T Damping<T>(T w)
        where T : unmanaged, ILanes<T>, IReal<T>;
}

/// <summary>The Lorentz force, and the Landau-Lifshitz force without and with its derivative term.</summary>
internal readonly struct ClassicalForce<TRecoil, TDerivative>(Constant tau0) : IForce
    where TRecoil : ISwitch
    where TDerivative : ISwitch
{
    public static bool Recoils
    {
        [MethodImpl(Inline)]
        get => TRecoil.IsOn;
    }

    public static bool HasDerivative
    {
        [MethodImpl(Inline)]
        get => TDerivative.IsOn;
    }

    [MethodImpl(Inline)]
    public T Damping<T>(T w)
        where T : unmanaged, ILanes<T>, IReal<T> => tau0;
}
