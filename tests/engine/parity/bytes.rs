// What only the bytes API has.

pub(super) fn only_bytes() -> Transcript {
    let mut log = Transcript::default();
    let all = Regex::new("(?s-u)(?<all>.+)").unwrap();
    let every_byte: Vec<u8> = (0..=255).chain("é\u{301}\u{200B}😀".bytes()).collect();
    note!(log:
        all.find(b"\xFFa").unwrap().as_bytes(),
        all.find(&every_byte),
        all.captures(&every_byte),
        (all.replace(b"a", b"\xFF$1"), all.replace(b"a", *b"${all}\xFF"), all.replace(b"a", b"${\xFF}")),
        Regex::new("").unwrap().split("aé".as_bytes()).collect::<Vec<_>>(),
    );
    log
}
