"""Standard normals in bulk: interleaved xoshiro256+ streams feeding a 1,024-layer ziggurat."""

import numpy as np
from numba import njit, uint64

compiled = njit(fastmath=True, error_model="numpy", cache=True)

LAYERS = 1024
STREAMS = 64


def seed_streams(seed):
    return np.random.SFC64(seed).random_raw(4 * STREAMS)


@compiled
def rotate_left(word, by):
    return word << uint64(by) | word >> uint64(64 - by)


@compiled
def next_word(state, stream):
    a, b = state[stream], state[STREAMS + stream]
    c, d = state[2 * STREAMS + stream] ^ a, state[3 * STREAMS + stream]
    state[stream] = a ^ d ^ b
    state[STREAMS + stream] = b ^ c
    state[2 * STREAMS + stream] = c ^ b << uint64(17)
    state[3 * STREAMS + stream] = rotate_left(d ^ b, 45)
    return a + d


@compiled
def layer_of(word):
    """Bits 2 to 11: the lowest two are the weakest of xoshiro256+."""
    return word >> uint64(2) & uint64(LAYERS - 1)


@compiled
def signed_uniform(word):
    """The top 52 bits as the mantissa of a number in [2, 4), moved to [−1, 1)."""
    return np.uint64(word >> uint64(12) | uint64(1 << 62)).view(np.float64) - 3


@compiled
def positive_uniform(state):
    return (1 - signed_uniform(next_word(state, 0))) / 2


@compiled
def tail(state, start):
    while True:
        excess = -np.log(positive_uniform(state)) / start
        if -2 * np.log(positive_uniform(state)) > excess * excess:
            return start + excess


@compiled
def finish(word, state, edges):
    """The whole ziggurat, starting from a given word."""
    while True:
        layer = layer_of(word)
        outer, inner = edges[layer], edges[layer + uint64(1)]
        x = signed_uniform(word) * outer
        if abs(x) < inner:
            return x
        if layer == 0:
            return np.copysign(tail(state, inner), x)
        low, high = np.exp(-outer * outer / 2), np.exp(-inner * inner / 2)
        if low + positive_uniform(state) * (high - low) < np.exp(-x * x / 2):
            return x
        word = next_word(state, 0)


@compiled
def fill_normals(normals, words, state, edges):
    """`words` is working space as long as `normals`: a multiple of STREAMS."""
    for batch in range(len(words) // STREAMS):
        for stream in range(STREAMS):
            words[batch * STREAMS + stream] = next_word(state, stream)
    for i in range(len(words)):
        layer = layer_of(words[i])
        x = signed_uniform(words[i]) * edges[layer]
        normals[i] = x if abs(x) < edges[layer + uint64(1)] else finish(words[i], state, edges)
