//! RIPEMD-160's compression function. Its two lines of steps are independent, so they are interleaved here. The
//! `ripemd` crate runs one line after the other, which makes it slower than RHash.

const WORD_ORDER: [usize; 16] = [7, 4, 13, 1, 10, 6, 15, 3, 12, 0, 9, 5, 2, 14, 11, 8];
/// The rotation amounts, indexed by round and then by the message word that a step uses.
const ROTATIONS: [[u32; 16]; 5] = [
    [11, 14, 15, 12, 5, 8, 7, 9, 11, 13, 14, 15, 6, 7, 9, 8],
    [12, 13, 11, 15, 6, 9, 9, 7, 12, 15, 11, 13, 7, 8, 7, 7],
    [13, 15, 14, 11, 7, 7, 6, 8, 13, 14, 13, 12, 5, 5, 6, 9],
    [14, 11, 12, 14, 8, 6, 5, 5, 15, 12, 15, 14, 9, 9, 8, 6],
    [15, 12, 13, 13, 9, 5, 8, 6, 14, 11, 12, 11, 8, 6, 5, 5],
];
const CONSTANTS: [[u32; 5]; 2] =
    [[0, 0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xa953fd4e], [0x50a28be6, 0x5c4dd124, 0x6d703ef3, 0x7a6d76e9, 0]];

/// The message word that each step uses, indexed by line, round and step. Each round permutes the order of the previous
/// round.
const WORDS: [[[usize; 16]; 5]; 2] = {
    let mut words = [[[0; 16]; 5]; 2];
    let mut index = 0;
    while index < 160 {
        let (line, round, step) = (index / 80, index % 80 / 16, index % 16);
        words[line][round][step] = match (line, round) {
            (0, 0) => step,
            (_, 0) => (9 * step + 5) % 16,
            _ => WORD_ORDER[words[line][round - 1][step]],
        };
        index += 1;
    }
    words
};

pub fn compress(state: &mut [u32; 5], bytes: &[u8]) {
    for block in bytes.as_chunks::<64>().0 {
        let block = block.as_chunks::<4>().0;
        let mut lines = [*state; 2];
        unrolled!(round in [0 1 2 3 4] {
            unrolled!(step in 0..16 {
                unrolled!(line in [0 1] {
                    let [a, b, c, d, e] = lines[line];
                    let mixed = match [round, 4 - round][line] {
                        0 => b ^ (c ^ d),
                        1 => (b & c) | (!b & d),
                        2 => (b | !c) ^ d,
                        3 => (b & d) | (c & !d),
                        _ => b ^ (c | !d),
                    };
                    let word = WORDS[line][round][step];
                    let sum = u32::from_le_bytes(block[word]).wrapping_add(CONSTANTS[line][round]).wrapping_add(a).wrapping_add(mixed);
                    lines[line] = [e, sum.rotate_left(ROTATIONS[round][word]).wrapping_add(e), b, c.rotate_left(10), d];
                });
            });
        });
        let [left, right] = lines;
        *state = std::array::from_fn(|index| {
            state[(index + 1) % 5].wrapping_add(left[(index + 2) % 5]).wrapping_add(right[(index + 3) % 5])
        });
    }
}
