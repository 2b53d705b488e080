//! A rough model of how common each byte is in prose, code and logs. It only steers choices.

/// The chance that a byte of text is this one. A byte above 0x7F is rated for text in its own
/// script, since that is where a pattern that names it will be used.
pub(super) static ODDS: [f32; 256] = {
    let mut odds = [0.0002; 256];
    let mut byte = 0x80;
    while byte < 0x100 {
        odds[byte] = match byte {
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
    rate(&mut odds, b"\xBE\xB5\xB0\xB8\xBD\x82\x81\x80", 0.03);
    rate(&mut odds, b"\xB6\x84\x85\x86\x88\x89\x8A\x8D\x8E", 0.005);

    rate(&mut odds, b" ", 0.15);
    rate(&mut odds, b"e", 0.08);
    rate(&mut odds, b"taoin", 0.052);
    rate(&mut odds, b"srh", 0.04);
    rate(&mut odds, b"\nldu", 0.026);
    rate(&mut odds, b"cm", 0.019);
    rate(&mut odds, b".,fgpwy0", 0.014);
    rate(&mut odds, b"b1", 0.01);
    rate(&mut odds, b"vk23456789_-()'\":/=", 0.007);
    rate(&mut odds, b"ITASE;\t", 0.004);
    rate(&mut odds, b"xCDHLMNORW\r", 0.0025);
    rate(&mut odds, b"jqzBFGPUY?![]{}<>*#", 0.0013);
    rate(&mut odds, b"JKV&+\\|`", 0.0007);
    rate(&mut odds, b"QXZ$%@", 0.0004);
    odds
};

const fn rate(odds: &mut [f32; 256], mut bytes: &[u8], chance: f32) {
    while let [byte, rest @ ..] = bytes {
        odds[*byte as usize] = chance;
        bytes = rest;
    }
}
