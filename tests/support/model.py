"""The output rules in Python integers, written apart from the library to check it."""

import math

import flint

M1, M2 = 2**32 - 209, 2**32 - 22853
WH_A, WH_M = (171, 172, 170), (30269, 30307, 30323)


class Model:
    """Steps a copy of a saved state."""

    def __init__(self, saved):
        self.family = saved["family"]
        self.a, self.c, self.m = (saved["parameters"].get(name, 0) for name in "acm")
        x = saved["state"]["x"]
        self.x = [x] if isinstance(x, int) else list(x)

    @property
    def position(self):
        return self.x[0] if self.family == "LCG" else self.x

    def step(self):
        """Return the recurrence's whole output."""
        a, m, x = self.a, self.m, self.x
        if self.family == "LCG":
            self.x = [(a * x[0] + self.c) % m]
            return self.x[0]
        if self.family == "MRG":
            self.x = [*x[1:], sum(ai * xi for ai, xi in zip(a, reversed(x), strict=True)) % m]
            return self.x[-1]
        if self.family == "CombinedLCG":
            self.x = [ai * xi % mi for ai, xi, mi in zip(a, x, m, strict=True)]
            return (sum(self.x[::2]) - sum(self.x[1::2])) % (m[0] - 1) or m[0] - 1
        if self.family == "WichmannHill":
            self.x = [ai * xi % mi for ai, xi, mi in zip(WH_A, x, WH_M, strict=True)]
            whole = math.prod(WH_M)
            return sum(xi * whole // mi for xi, mi in zip(self.x, WH_M, strict=True)) % whole
        if self.family == "KISS99":
            z, w, jsr, jcong = x
            z, w = 36969 * (z % 65536) + z // 65536, 18000 * (w % 65536) + w // 65536
            jsr ^= (jsr << 17) % 2**32
            jsr ^= jsr >> 13
            jsr ^= (jsr << 5) % 2**32
            jcong = (69069 * jcong + 1234567) % 2**32
            self.x = [z, w, jsr, jcong]
            return (((z << 16) + w ^ jcong) + jsr) % 2**32
        new_x, new_y = (1403580 * x[1] - 810728 * x[0]) % M1, (527612 * x[5] - 1370589 * x[3]) % M2
        self.x = [x[1], x[2], new_x, x[4], x[5], new_y]
        return new_x - new_y if new_x > new_y else new_x - new_y + M1

    def raw(self):
        output = self.step()
        if self.family == "LCG" and self.m > 2**64:
            return output * 2**64 // self.m
        return output

    def double(self):
        output = self.step()
        if self.family in ("LCG", "MRG"):
            return output / self.m if self.m <= 2**53 else output * 2**53 // self.m / 2**53
        if self.family == "CombinedLCG":
            return output / self.m[0]
        if self.family == "WichmannHill":
            return (self.x[0] / WH_M[0] + self.x[1] / WH_M[1] + self.x[2] / WH_M[2]) % 1
        if self.family == "KISS99":
            return output / 2**32
        u = output * 2.328306549295727688e-10
        if self.family == "MRG32k3a53":
            return (u + self.step() * 2.328306549295727688e-10 * 2**-24) % 1
        return u

    def word(self, bits):
        m = self.m
        if self.family == "KISS99":
            return self._leading(bits, 32, self.step)
        if self.family == "WichmannHill":
            return self._leading(bits, 22, lambda: int(self.double() * 2**22))
        if self.family == "LCG" and (m == 2 or not flint.fmpz(m).is_prime()):
            half = max(1, (m.bit_length() - 1) // 2)
            return self._leading(bits, half, lambda: self.step() * 2**half // m)
        if self.family == "CombinedLCG":
            return self._digits(bits, 1, m[0] - 1)
        if self.family in ("LCG", "MRG"):
            lowest = int(len(self.x) == 1 and self.c == 0)
            return self._digits(bits, lowest, m - lowest)
        return self._digits(bits, 1, M1)

    def _digits(self, bits, lowest, radix):
        number, span = 0, 1
        while span < 2 ** (bits + 24):
            number, span = number * radix + self.step() - lowest, span * radix
        return number % 2**bits

    @staticmethod
    def _leading(bits, width, part):
        text = ""
        while len(text) < bits:
            text += f"{part():0{width}b}"
        return int(text[:bits], 2)
