//! A rough model of how common each byte is in prose, code and logs. It only steers choices.

/// The chance that a byte of text is this one. A byte above 0x7F is rated for text in its own
/// script, since that is where a pattern that names it will be used.
pub(super) static FREQUENCY: [f32; 256] = {
    let mut table = [0.0002; 256];
    let mut byte = 0x80;
    while byte < 0x100 {
        table[byte] = match byte {
            0x80..=0x8F | 0xB0..=0xBF => 0.012,
            0x90..=0xAF => 0.005,
            0xD0 | 0xD1 => 0.2,
            0xC3 | 0xCE | 0xCF | 0xD7..=0xD9 | 0xE0 | 0xE3..=0xE9 | 0xEA..=0xED => 0.04,
            0xC2..=0xF0 => 0.005,
            _ => 0.0002,
        };
        byte += 1;
    }
    // After 0xD0 or 0xD1, the commonest Russian letters, and the rarest.
    rate(&mut table, b"\xBE\xB5\xB0\xB8\xBD\x82\x81\x80", 0.03);
    rate(&mut table, b"\xB6\x84\x85\x86\x88\x89\x8A\x8D\x8E", 0.005);

    rate(&mut table, b" ", 0.15);
    rate(&mut table, b"e", 0.08);
    rate(&mut table, b"taoin", 0.052);
    rate(&mut table, b"srh", 0.04);
    rate(&mut table, b"\nldu", 0.026);
    rate(&mut table, b"cm", 0.019);
    rate(&mut table, b".,fgpwy0", 0.014);
    rate(&mut table, b"b1", 0.01);
    rate(&mut table, b"vk23456789_-()'\":/=", 0.007);
    rate(&mut table, b"ITASE;\t", 0.004);
    rate(&mut table, b"xCDHLMNORW\r", 0.0025);
    rate(&mut table, b"jqzBFGPUY?![]{}<>*#", 0.0013);
    rate(&mut table, b"JKV&+\\|`", 0.0007);
    rate(&mut table, b"QXZ$%@", 0.0004);
    table
};

const fn rate(table: &mut [f32; 256], mut bytes: &[u8], chance: f32) {
    while let [byte, rest @ ..] = bytes {
        table[*byte as usize] = chance;
        bytes = rest;
    }
}

pub(crate) struct Frequencies(&'static [f32; 256]);

impl Frequencies {
    pub const PRIOR: Frequencies = Frequencies(&FREQUENCY);

    pub fn of_cube(&self, cube: crate::vector::Cube) -> f32 {
        cube.bytes().map(|byte| self.0[usize::from(byte)]).sum::<f32>().min(1.0)
    }
}
