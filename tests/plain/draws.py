"""Random numbers: a hash of seed, sample, item and purpose."""

import hashlib
import math
from statistics import NormalDist

NORMAL = NormalDist()
GOLDEN = 0x9E3779B97F4A7C15
PURPOSES = {
    "shaking": 1,
    "weather": 2,
    "response": 3,
    "response delay": 4,
    "damage": 5,
    "release": 6,
    "domino release": 7,
    "blast resistance": 8,
    "heat resistance": 9,
    "spray": 10,
    "heat test": 11,
    "ignition": 12,
    "stage": 19,
    "fire water": 20,
    "foam setup": 21,
    "foam success": 22,
    "fragment": 23,
    "repair days": 13,
    "repair cost": 14,
    "preparation days": 15,
    "preparation cost": 16,
    "adaptation": 17,
    "fill": 40,
    "likeness": 41,
    "earthquake size": 42,
    "spectrum": 43,
    "overtopping": 44,
    "roof": 45,
    "overtopping release": 46,
    "roof release": 47,
}
NEXT_SEQUEL = 2**32  # added to a sample's number, it gives the same sample with these draws turned, in 34ths
TURNS = {"weather": 13, "release": 1, "roof release": 1, "overtopping release": 1}


def mix(bits):
    """The finaliser of SplitMix64."""
    bits %= 2**64
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
    return bits ^ bits >> 31


class Dice:
    """The numbers of one sample, or of one item in it. Asked the same twice, they answer the same."""

    def __init__(self, key, sequel=0):
        self.key, self.sequel = key, sequel

    @classmethod
    def of_sample(cls, seed, number):
        return cls(cls.afresh(seed, number % NEXT_SEQUEL).key, number // NEXT_SEQUEL)

    @classmethod
    def afresh(cls, seed, number):
        return cls(mix(mix(seed + GOLDEN) + number * GOLDEN))

    def against(self, item_id):
        """An item's numbers for what another does to it."""
        return Dice(mix(self.key)).of_item(item_id)

    def of_item(self, item_id):
        own = int.from_bytes(hashlib.blake2b(item_id.encode(), digest_size=8).digest(), "little")
        return Dice(self.key + own, self.sequel)

    def uniform(self, purpose, repeat=0):
        bits = mix(self.key + (PURPOSES[purpose] + 64 * repeat) * GOLDEN)
        return (((bits >> 12) + 0.5) / 2**52 + self.sequel * TURNS.get(purpose, 0) % 34 / 34) % 1

    def normal(self, purpose, repeat=0):
        return NORMAL.inv_cdf(self.uniform(purpose, repeat))

    def choose(self, purpose, chances, repeat=0):
        """One of the (chance, thing) pairs, laid end to end; None for what they leave over."""
        draw = self.uniform(purpose, repeat)
        for chance, thing in chances:
            draw -= chance
            if draw < 0:
                return thing
        return None

    def amount(self, purpose, amount):
        """An uncertain number, by inversion."""
        if isinstance(amount, int | float):
            return amount
        if amount.sd == 0:
            return amount.mean
        draw = self.uniform(purpose)
        if amount.distribution == "normal":
            whole = NormalDist(amount.mean, amount.sd)
            return whole.inv_cdf(whole.cdf(0) + draw * (1 - whole.cdf(0)))
        ln_variance = math.log(1 + (amount.sd / amount.mean) ** 2)
        return amount.mean * math.exp(math.sqrt(ln_variance) * NORMAL.inv_cdf(draw) - ln_variance / 2)


def mean_of(amount):
    """Of what is drawn: for a normal cut at zero, above the stated one."""
    if isinstance(amount, int | float):
        return amount
    if amount.sd == 0 or amount.distribution == "lognormal":
        return amount.mean
    z = amount.mean / amount.sd
    return amount.mean + amount.sd * NORMAL.pdf(z) / NORMAL.cdf(z)
