/* Generators for benchmarks/battery_catch.py, each written from its published recurrence.
 *
 *     battery_generators                   lists them, with the bits of a word (0 for doubles)
 *     battery_generators NAME SEED [f64]   writes words, or doubles, until the reader stops
 *
 * With -DWITH_GSL, GSL's generators are there too, as gsl-NAME. Needs a 128-bit integer type. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef WITH_GSL
#include <gsl/gsl_rng.h>
#endif

typedef uint32_t u32;
typedef uint64_t u64;
typedef unsigned __int128 u128;

/* Every generator takes what it needs of this state, which starts as random words. */
static u64 s[4], carry, ring[1 << 14];
static u32 w[4], n;
static u128 wide;

#define BACK(lag) ring[(n - (lag)) % (1 << 14)]
static u64 push(u64 x) { return ring[n++ % (1 << 14)] = x; }
static u32 rot32(u32 x, int k) { return x << k | x >> (32 - k); }
static u64 rot64(u64 x, int k) { return x << k | x >> (64 - k); }

static u64 mix64(u64 z)
{
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
    z = (z ^ z >> 27) * 0x94D049BB133111EB;
    return z ^ z >> 31;
}

/* Congruential generators, and multiply-with-carry, which is one in disguise. */
static u64 lcg69069(void) { return w[0] = 69069 * w[0] + 1; }
static u64 drand48_(void) { return (u32)((s[0] = 0x5DEECE66D * s[0] + 11) >> 16); }
static u64 lcg64(void) { return (s[0] = 6906969069 * s[0] + 1) >> 32; }
static u64 lcg128(void) { return (u64)((wide = wide * 18000690696906969069u + 1) >> 64); }
static u64 lcg32prime(void) { return w[0] = (u32)((1588635695 * (u64)w[0] + 123) % 4294967291); }
static u64 modular(u64 a, u64 m) { return s[0] = (u64)((u128)a * s[0] % m); }
static u64 lcg61sparse(void) { return modular((1 << 30) - (1 << 19), (1ull << 61) - 1) >> 29; }
static u64 lcg64prime(void) { return modular(13891176665706064842u, (u64)-59); }
static u64 coveyou64(void) { return (s[0] = (s[0] & ~3ull) + 2, s[0] *= s[0] + 1) >> 32; }
static u64 mwc64(void) { return (u32)(s[0] = 0xFF676488 * (s[0] & 0xFFFFFFFF) + (s[0] >> 32)); }
static u32 mwc16(u32 *z, u32 a) { return *z = a * (*z & 65535) + (*z >> 16); }
static u64 mwc1616(void) { return (u32)((mwc16(w, 36969) << 16) + mwc16(w + 1, 18000)); }

static u64 mwc4691(void)
{
    u64 t = 8193 * (u64)(u32)BACK(4691) + carry;
    carry = t >> 32;
    return push((u32)t);
}

/* Lagged Fibonacci generators and their kin. */
static u64 lfib55(void) { return push(BACK(55) + BACK(24)) >> 32; }
static u64 lfib607(void) { return push(BACK(607) - BACK(273)) >> 32; }
static u64 lfib2281(void) { return push(BACK(2281) + BACK(1252)) >> 32; }
static u64 lfib9689(void) { return push(BACK(9689) + BACK(5502)) >> 32; }
static u64 lfib4(void) { return (u32)push(BACK(256) + BACK(179) + BACK(119) + BACK(55)); }
static u64 r250(void) { return (u32)push(BACK(250) ^ BACK(103)); }
static u64 ziff98(void) { return (u32)push(BACK(471) ^ BACK(1586) ^ BACK(6988) ^ BACK(9689)); }
static u64 ranrot(u32 k, u32 j) { return push(rot32(BACK(k), 9) + rot32(BACK(j), 13)); }
static u64 ranrot7(void) { return ranrot(7, 3); }
static u64 ranrot17(void) { return ranrot(17, 9); }

static u32 borrow(u32 r, u32 k, int64_t base)
{
    int64_t t = (int64_t)(u32)BACK(r) - (u32)BACK(k) - (int64_t)carry;
    carry = t < 0;
    return (u32)push((u64)(t < 0 ? t + base : t));
}

static u64 swb43(void) { return borrow(22, 43, 4294967291); }
static u64 swb237(void) { return borrow(222, 237, 1ll << 32); }
static u64 swb_weyl(void) { return (u32)(swb43() - (w[0] -= 362436069)); }
static u64 swb_mwc(void) { return (u32)(borrow(24, 37, 1ll << 32) + mwc16(w, 30903)); }

static u64 combo(void)
{
    u32 product = (w[0] | 1) * (w[1] | 1);
    w[0] = w[1], w[1] = product;
    return (u32)(product + mwc16(w + 2, 30903));
}

/* Shift registers, bare and scrambled. */
static u64 xorshift32(void) { return w[0] ^= w[0] << 13, w[0] ^= w[0] >> 17, w[0] ^= w[0] << 5; }
static u64 xorshift64(void) { return s[0] ^= s[0] << 13, s[0] ^= s[0] >> 7, s[0] ^= s[0] << 17; }

static u64 xorshift64star(void)
{
    s[0] ^= s[0] >> 12, s[0] ^= s[0] << 25, s[0] ^= s[0] >> 27;
    return s[0] * 0x2545F4914F6CDD1D;
}

static u64 xorshift128(void)
{
    u32 t = w[0] ^ w[0] << 11;
    w[0] = w[1], w[1] = w[2], w[2] = w[3];
    return w[3] ^= w[3] >> 19 ^ t ^ t >> 8;
}

static u64 xorwow(void)
{
    u32 t = (u32)BACK(5) ^ (u32)BACK(5) >> 2, v = (u32)BACK(1);
    return (u32)(push(v ^ v << 4 ^ t ^ t << 1) + (w[0] += 362437));
}

static u64 xoroshiro128plus(void)
{
    u64 result = s[0] + s[1], t = s[0] ^ s[1];
    s[0] = rot64(s[0], 24) ^ t ^ t << 16, s[1] = rot64(t, 37);
    return result;
}

static void xoshiro256(void)
{
    u64 t = s[1] << 17;
    s[2] ^= s[0], s[3] ^= s[1], s[1] ^= s[2], s[0] ^= s[3], s[2] ^= t, s[3] = rot64(s[3], 45);
}

static u64 xoshiro256plus(void) { return xoshiro256(), s[0] + s[3]; }
static u64 xoshiro256starstar(void) { return xoshiro256(), rot64(s[1] * 5, 7) * 9; }
static uint16_t rot16(uint16_t x, int k) { return (uint16_t)(x << k | x >> (16 - k)); }

static u64 xoroshiro32plusplus(void)
{
    u32 word = 0;
    for (int half = 0; half < 2; half++) {
        uint16_t a = (uint16_t)w[0], b = (uint16_t)w[1], t = a ^ b;
        word = word << 16 | (uint16_t)(rot16((uint16_t)(a + b), 9) + a);
        w[0] = (uint16_t)(rot16(a, 13) ^ t ^ t << 5), w[1] = rot16(t, 10);
    }
    return word;
}

/* Hashed counters. */
static u64 splitmix64(void) { return mix64(s[0] += 0x9E3779B97F4A7C15); }
static u64 splitmix64_by_1(void) { return mix64(++s[0]); }

static u64 splitmix32(void)
{
    u32 z = w[0] += 0x9E3779B9;
    z = (z ^ z >> 16) * 0x85EBCA6B;
    z = (z ^ z >> 13) * 0xC2B2AE35;
    return z ^ z >> 16;
}

static u64 mulberry32(void)
{
    u32 z = w[0] += 0x6D2B79F5;
    z = (z ^ z >> 15) * (z | 1);
    z ^= z + (z ^ z >> 7) * (z | 61);
    return z ^ z >> 14;
}

static u64 wanghash64(void)
{
    u64 z = s[0] += 0x9E3779B97F4A7C15;
    z = ~z + (z << 21);
    z = (z ^ z >> 24) * 265;
    z = (z ^ z >> 14) * 21;
    z ^= z >> 28;
    return z + (z << 31);
}

/* Additions, rotations and exclusive ors. */
static u64 ara32(void)
{
    w[0] += rot32(w[1] + w[2], 7), w[1] += rot32(w[2] + w[0], 11), w[2] += rot32(w[0] + w[1], 15);
    return w[0];
}

static u64 flea32(void)
{
    u32 e = w[0];
    w[0] = rot32(w[1], 15), w[1] = w[2] + rot32(w[3], 27), w[2] = w[3] + w[0], w[3] = e + w[2];
    return w[2];
}

static u64 jsf32(void)
{
    u32 e = w[0] - rot32(w[1], 27);
    w[0] = w[1] ^ rot32(w[2], 17), w[1] = w[2] + w[3], w[2] = w[3] + e;
    return w[3] = e + w[0];
}

static u64 sfc32(void)
{
    u32 t = w[0] + w[1] + w[3]++;
    w[0] = w[1] ^ w[1] >> 9, w[1] = w[2] + (w[2] << 3), w[2] = rot32(w[2], 21) + t;
    return t;
}

static u64 romutrio(void)
{
    u64 x = s[0], y = s[1], z = s[2];
    s[0] = 15241094284759029579u * z, s[1] = rot64(y - x, 12), s[2] = rot64(z - y, 44);
    return x;
}

static u64 pcg32(void)
{
    u64 x = s[0] = s[0] * 6364136223846793005 + 1442695040888963407;
    u32 folded = (u32)((x ^ x >> 18) >> 27), turn = (u32)(x >> 59);
    return folded >> turn | folded << (-turn & 31);
}

#define G(name, bits) {#name, name, bits}
static const struct {
    const char *name;
    u64 (*next)(void);
    int bits;
} GENERATORS[] = {
    G(lcg69069, 32),
    {"drand48", drand48_, 32},
    G(lcg64, 32),
    G(lcg128, 64),
    G(lcg32prime, 32),
    G(lcg61sparse, 32),
    G(lcg64prime, 64),
    G(coveyou64, 32),
    G(mwc64, 32),
    G(mwc1616, 32),
    G(mwc4691, 32),
    G(lfib55, 32),
    G(lfib607, 32),
    G(lfib2281, 32),
    G(lfib9689, 32),
    G(lfib4, 32),
    G(r250, 32),
    G(ziff98, 32),
    G(ranrot7, 32),
    G(ranrot17, 32),
    G(swb43, 32),
    G(swb237, 32),
    G(swb_weyl, 32),
    G(swb_mwc, 32),
    G(combo, 32),
    G(xorshift32, 32),
    G(xorshift64, 64),
    G(xorshift64star, 64),
    G(xorshift128, 32),
    G(xorwow, 32),
    G(xoroshiro128plus, 64),
    G(xoshiro256plus, 64),
    G(xoroshiro32plusplus, 32),
    G(splitmix32, 32),
    G(mulberry32, 32),
    G(splitmix64_by_1, 64),
    G(wanghash64, 64),
    G(ara32, 32),
    G(flea32, 32),
    G(jsf32, 32),
    G(sfc32, 32),
    G(pcg32, 32),
    G(romutrio, 64),
    G(splitmix64, 64),
    G(xoshiro256starstar, 64),
};
enum { COUNT = sizeof GENERATORS / sizeof *GENERATORS, CHUNK = 8192 };

static union {
    u32 narrow[CHUNK];
    u64 wide[CHUNK];
    double doubles[CHUNK];
} out;

static int write_own(u64 (*next)(void), int bits, u64 seed, int doubles)
{
    s[0] = mix64(seed);
    for (int i = 0; i < 1 << 14; i++)
        ring[i] = splitmix64();
    wide = (u128)splitmix64() << 64 | splitmix64();
    for (int i = 3; i >= 0; i--)
        w[i] = (u32)splitmix64(), s[i] = splitmix64();
    do {
        for (int i = 0; i < CHUNK; i++) {
            u64 word = next();
            if (doubles)
                out.doubles[i] = (double)(int64_t)(word << (64 - bits) >> 11) * 0x1p-53;
            else if (bits == 32)
                out.narrow[i] = (u32)word;
            else
                out.wide[i] = word;
        }
    } while (fwrite(&out, doubles ? 8 : (size_t)bits / 8, CHUNK, stdout) == CHUNK);
    return 0;
}

int main(int argc, char **argv)
{
    u64 seed = argc > 2 ? strtoull(argv[2], NULL, 10) : 1;
    for (int i = 0; i < COUNT; i++) {
        if (argc == 1)
            printf("%s %d\n", GENERATORS[i].name, GENERATORS[i].bits);
        else if (!strcmp(argv[1], GENERATORS[i].name))
            return write_own(GENERATORS[i].next, GENERATORS[i].bits, seed, argc > 3);
    }
#ifdef WITH_GSL
    for (const gsl_rng_type **type = gsl_rng_types_setup(); *type; type++) {
        if (argc == 1) {
            printf("gsl-%s 0\n", (*type)->name);
        } else if (!strncmp(argv[1], "gsl-", 4) && !strcmp(argv[1] + 4, (*type)->name)) {
            gsl_rng *rng = gsl_rng_alloc(*type);
            gsl_rng_set(rng, seed);
            /* GSL rounds these two to single precision, which SmallCrush would blame on them. */
            int rounds = *type == gsl_rng_ran1 || *type == gsl_rng_ran2;
            double modulus = (double)gsl_rng_max(rng) + 1;
            do {
                for (int i = 0; i < CHUNK; i++)
                    out.doubles[i] = rounds ? gsl_rng_get(rng) / modulus : gsl_rng_uniform(rng);
            } while (fwrite(&out, 8, CHUNK, stdout) == CHUNK);
            return 0;
        }
    }
#endif
    return argc > 1;
}
