import random

from fuzz_reader import check, seeds


def test_the_fuzz_target_holds_for_its_seeds_and_for_mutations_of_them():
    rng = random.Random(1)
    small = [seed for seed in seeds() if len(seed) < 1000]
    assert len(small) > 30
    for seed in small:
        check(seed)
        for _ in range(20):
            data = bytearray(seed)
            data[rng.randrange(len(data))] = rng.choice([0, 1, 2, 3, 127, 255])
            check(bytes(data))
