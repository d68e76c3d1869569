// The yardstick: what a PIC-style tracker does, written to be fast. Boris push in lab time,
// Landau-Lifshitz without its derivative term (second order), vectorised and threaded.
// Electrons in a 0.8 um cos2 pulse along +z, polarised along x; waist 0 means a plane wave.
//
//   g++ -O3 -march=native -mprefer-vector-width=512 -ffast-math -fopenmp boris.cpp -o boris -lm
//   ./boris BEAM.csv A0 TOTAL_CYCLES WAIST_UM END_FS STEPS > final.csv
//
// BEAM.csv has the columns id,t,x,y,z,ux,uy,uz in SI. The push time goes to standard error.
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <vector>

constexpr double C = 299792458.0, K = 2 * M_PI / 0.8e-6;
constexpr double R0 = 2.0 / 3 * 2.8179403205e-15 * K;
constexpr int Lanes = 64;

struct Vec {
    double x, y, z;
};
inline Vec operator+(Vec a, Vec b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
inline Vec operator*(double s, Vec a) { return {s * a.x, s * a.y, s * a.z}; }
inline double dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline Vec cross(Vec a, Vec b) { return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x}; }

// Polynomials on [-pi/2, pi/2], good to about 1e-14. They inline, which library calls do not.
constexpr double Sine[] = {-7.374119385051447e-13,  1.6048146803827966e-10, -2.5051881272501282e-08, 2.755731659866929e-06,
                           -0.00019841269824780153, 0.008333333333282452,   -0.1666666666666607,     0.9999999999999999};
constexpr double Cosine[] = {-1.1007502612960715e-11, 2.0858281595723866e-09, -2.755693429001371e-07, 2.4801582852755977e-05,
                             -0.001388888886094877,   0.041666666665804604,   -0.49999999999989864,   0.999999999999998};

inline double horner(const double (&terms)[8], double x) {
    double sum = terms[0];
#pragma GCC unroll 8
    for (int i = 1; i < 8; i++) sum = sum * x + terms[i];
    return sum;
}

struct Turn {
    double cos, sin;
};
inline Turn turn(double angle) {
    double halfTurns = std::nearbyint(angle * M_1_PI), rest = angle - halfTurns * M_PI;
    double sign = 1 - 2 * std::fabs(halfTurns - 2 * std::nearbyint(halfTurns / 2));
    return {sign * horner(Cosine, rest * rest), sign * rest * horner(Sine, rest * rest)};
}

struct Pulse {
    double a0, cycles, waist;
};
struct Field {
    double across, ez, bz;
};  // across = Ex = By

template <bool Focused>
inline Field field(Pulse pulse, double t, Vec r) {
    double phi = t - r.z, peak = std::fabs(phi) < M_PI * pulse.cycles ? -pulse.a0 : 0;
    Turn slow = turn(phi / pulse.cycles);
    double g = peak * (1 + slow.cos) / 2, slope = peak * slow.sin / (2 * pulse.cycles);
    if constexpr (!Focused) {
        Turn carrier = turn(phi);
        return {slope * carrier.cos + g * carrier.sin, 0, 0};
    }
    double inv = 1 / (pulse.waist * pulse.waist), zeta = 2 * r.z * inv, rho = (r.x * r.x + r.y * r.y) * inv;
    double fr = 1 / (1 + zeta * zeta), fi = -zeta * fr, size = std::exp(-fr * rho);
    Turn carrier = turn(-phi - fi * rho);
    double c = size * carrier.cos, s = size * carrier.sin, mr = slope * fr - g * fi, mi = slope * fi + g * fr;
    double re = mr * c - mi * s, im = mr * s + mi * c, along = 2 * inv * (fr * im + fi * re);
    return {re, along * r.x, along * r.y};
}

inline Vec drag(Vec u, Vec e, Vec b) {
    double gamma2 = 1 + dot(u, u);
    Vec v = (1 / std::sqrt(gamma2)) * u, force = e + cross(v, b);
    double work = dot(v, e);
    return R0 * (cross(force, b) + work * e + (-gamma2 * (dot(force, force) - work * work)) * v);
}

struct Vecs {
    alignas(64) double x[Lanes], y[Lanes], z[Lanes];
    Vec operator[](int i) const { return {x[i], y[i], z[i]}; }
    void set(int i, Vec v) { x[i] = v.x, y[i] = v.y, z[i] = v.z; }
};
struct Block {
    alignas(64) double t[Lanes];
    Vecs r, u;
};

template <class Body>
inline void eachLane(Body body) {
#pragma GCC ivdep
    for (int i = 0; i < Lanes; i++) body(i);
}

// A step is several short loops, so that the processor overlaps their dependency chains.
template <bool Focused>
[[gnu::flatten]] void push(Block& p, Pulse pulse, double end, long steps) {
    alignas(64) double half[Lanes], drift[Lanes];
    Vecs fields, firstDrag;
    auto e = [&](int i) { return Vec{fields.x[i], 0, Focused ? fields.y[i] : 0}; };
    auto b = [&](int i) { return Vec{0, fields.x[i], Focused ? fields.z[i] : 0}; };
    auto halfOverGamma = [&](int i) { return half[i] / std::sqrt(1 + dot(p.u[i], p.u[i])); };
    eachLane([&](int i) { half[i] = (end - p.t[i]) / steps / 2, drift[i] = halfOverGamma(i); });
    for (long n = 0; n < steps; n++) {
        eachLane([&](int i) {
            p.r.set(i, p.r[i] + drift[i] * p.u[i]);
            Field f = field<Focused>(pulse, p.t[i] + (2 * n + 1) * half[i], p.r[i]);
            fields.set(i, {f.across, f.ez, f.bz});
        });
        eachLane([&](int i) {
            firstDrag.set(i, half[i] * drag(p.u[i], e(i), b(i)));
            p.u.set(i, p.u[i] + firstDrag[i] + half[i] * e(i));
        });
        eachLane([&](int i) {
            Vec u = p.u[i], axis = halfOverGamma(i) * b(i);
            p.u.set(i, u + (2 / (1 + dot(axis, axis))) * cross(u + cross(u, axis), axis) + half[i] * e(i));
        });
        eachLane([&](int i) { p.u.set(i, p.u[i] + half[i] * drag(p.u[i] + firstDrag[i], e(i), b(i))); });
        eachLane([&](int i) {
            drift[i] = halfOverGamma(i);
            p.r.set(i, p.r[i] + drift[i] * p.u[i]);
        });
    }
}

int main(int argc, char** argv) {
    FILE* in = argc == 7 ? std::fopen(argv[1], "r") : nullptr;
    if (!in) return std::fputs("usage: boris BEAM.csv A0 TOTAL_CYCLES WAIST_UM END_FS STEPS\n", stderr), 2;
    Pulse pulse{std::atof(argv[2]), std::atof(argv[3]), std::atof(argv[4]) * 1e-6 * K};
    double end = std::atof(argv[5]) * 1e-15 * C * K, t, x, y, z, ux, uy, uz;
    long steps = std::atol(argv[6]), count = 0;
    std::vector<Block> blocks;
    std::fscanf(in, "%*[^\n]");
    for (; std::fscanf(in, "%*d,%lf,%lf,%lf,%lf,%lf,%lf,%lf", &t, &x, &y, &z, &ux, &uy, &uz) == 7; count++) {
        if (count % Lanes == 0) blocks.emplace_back();
        Block& p = blocks.back();
        int i = count % Lanes;
        p.t[i] = t * C * K;
        p.r.set(i, K * Vec{x, y, z});
        p.u.set(i, {ux, uy, uz});
    }
    auto start = std::chrono::steady_clock::now();
#pragma omp parallel for schedule(dynamic)
    for (Block& p : blocks) (pulse.waist > 0 ? push<true> : push<false>)(p, pulse, end, steps);
    double seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    std::fprintf(stderr, "%.6f s, %.3f ns per particle-step\n", seconds, seconds * 1e9 / count / steps);
    std::puts("id,ux,uy,uz");
    for (long n = 0; n < count; n++) {
        Vec u = blocks[n / Lanes].u[n % Lanes];
        std::printf("%ld,%.17g,%.17g,%.17g\n", n, u.x, u.y, u.z);
    }
}
