"""AES in CBC mode (FIPS 197), in plain Python so that it runs in a browser and installs anywhere.

It only opens files that have no password. It does not hide its timing, so never use it for secrets.
"""

from collections.abc import Iterator
from functools import cache, reduce
from operator import getitem, xor

_BLOCK = 16
_MIX, _UNMIX, _NO_MIX = (2, 1, 1, 3), (14, 9, 13, 11), (1, 0, 0, 0)
_Tables = list[list[int]]
"""For each place in a block and each byte there, its share of the next block."""


def _times(one: int, other: int) -> int:
    """The product in the field of 256 elements."""
    product = 0
    while other:
        product ^= one * (other & 1)
        one, other = (one << 1) ^ (0x11B if one & 0x80 else 0), other >> 1
    return product


def _substitution() -> bytes:
    powers = [1]
    while len(powers) < 255:
        powers.append(_times(powers[-1], 3))
    inverses = {0: 0} | {power: powers[-index] for index, power in enumerate(powers)}
    # Multiplying by 0x101 doubles the byte, so that a shift rotates it.
    return bytes(
        reduce(xor, (inverses[byte] * 0x101 >> shift for shift in range(4, 9)), 0x63) & 0xFF
        for byte in range(256)
    )


_BOX = _substitution()
_INVERSE_BOX = bytes(map(_BOX.index, range(256)))


@cache
def _tables(box: bytes, shift: int, mix: tuple[int, ...]) -> _Tables:
    """One round: substitute each byte, move each row `shift` columns further than the last, and mix."""
    columns = [bytes(_times(byte, factor) for factor in mix) for byte in box]
    return [
        [
            int.from_bytes(mixed[-row:] + mixed[:-row]) << 32 * (3 - (column + shift * row) % 4)
            for mixed in columns
        ]
        for column in range(4)
        for row in range(4)
    ]


def _round(tables: _Tables, block: int, key: int) -> int:
    return reduce(xor, map(getitem, tables, block.to_bytes(_BLOCK)), key)


def _round_keys(key: bytes) -> list[int]:
    length, constant = len(key) // 4, 1
    words = [key[start : start + 4] for start in range(0, len(key), 4)]
    for index in range(length, 4 * (length + 7)):
        word = words[-1]
        if index % length == 0:
            word = (word[1:] + word[:1]).translate(_BOX)
            word, constant = bytes([word[0] ^ constant]) + word[1:], _times(constant, 2)
        elif index % length == 4:
            word = word.translate(_BOX)
        words.append(bytes(map(xor, word, words[-length])))
    return list(_blocks(b"".join(words)))


def _blocks(data: bytes) -> Iterator[int]:
    return (int.from_bytes(data[end - _BLOCK : end]) for end in range(_BLOCK, len(data) + 1, _BLOCK))


def _cipher(block: int, keys: list[int], usual: _Tables, last: _Tables) -> int:
    block ^= keys[0]
    for key in keys[1:-1]:
        block = _round(usual, block, key)
    return _round(last, block, keys[-1])


def encrypt(key: bytes, start: bytes, data: bytes) -> bytes:
    """Whole blocks, with no padding. `start` is the initialisation vector."""
    steps = _round_keys(key), _tables(_BOX, -1, _MIX), _tables(_BOX, -1, _NO_MIX)
    done, previous = bytearray(), int.from_bytes(start)
    for block in _blocks(data):
        previous = _cipher(block ^ previous, *steps)
        done += previous.to_bytes(_BLOCK)
    return bytes(done)


def decrypt(key: bytes, start: bytes, data: bytes) -> bytes:
    """The reverse of `encrypt`. The key has 16 or 32 bytes."""
    first, *middle, last = _round_keys(key)
    unmix = _tables(bytes(range(256)), 0, _UNMIX)
    keys = [last, *(_round(unmix, each, 0) for each in reversed(middle)), first]
    steps = keys, _tables(_INVERSE_BOX, 1, _UNMIX), _tables(_INVERSE_BOX, 1, _NO_MIX)
    return b"".join(
        (_cipher(block, *steps) ^ previous).to_bytes(_BLOCK)
        for block, previous in zip(_blocks(data), _blocks(start + data), strict=False)
    )
