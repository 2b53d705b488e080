//! Readers, pushed chunks and streaming replacement.

use std::io::{self, ErrorKind, Read};

use rxmatch::bytes::{Captures, Regex, RegexBuilder, StreamError};

use crate::harness::streams::{Script, case, streams_agree_with_whole_texts};
use crate::runner::check_random;

#[test]
fn random_patterns_and_cuts() {
    check_random(1000, |dice| case(dice, 300), streams_agree_with_whole_texts);
}

#[test]
fn texts_longer_than_a_read() {
    check_random(15, |dice| case(dice, 200_000), streams_agree_with_whole_texts);
}

#[test]
fn a_decided_match_does_not_wait_for_more_input() {
    let mut stream = Regex::new(r"(?m)^PING \d+\n").unwrap().stream().unwrap();
    assert_eq!(stream.push(b"PING 1").unwrap(), []);
    assert_eq!(stream.push(b"2\nPING 3\n").unwrap(), [0..8, 8..15]);
    assert_eq!(stream.finish().unwrap(), []);
}

#[test]
fn unbounded_look_around_is_refused_by_name() {
    for pattern in ["a(?=.*b)", "(?<!b+)a", "a(?=b(?!c*d))"] {
        let regex = Regex::new(pattern).unwrap();
        assert_eq!(regex.stream().unwrap_err(), StreamError::UnboundedLookAround);
        let mut matches = regex.find_reader(&b"ab"[..]);
        let error = matches.next().unwrap().unwrap_err();
        assert!(error.to_string().contains("unbounded look-around"), "{error}");
        assert!(matches.next().is_none());
        let mut written = Vec::new();
        let error = regex.replace_all_reader(&b"ab"[..], &mut written, b"").unwrap_err();
        assert_eq!((error.kind(), written.len()), (ErrorKind::InvalidInput, 0));
    }
}

#[test]
fn an_undecided_match_past_the_limit_is_an_error() {
    let regex = RegexBuilder::new("<[^>]*>").stream_limit(1000).build().unwrap();
    let mut matches = regex.find_reader(b"<a> <".chain(io::repeat(b'x')));
    assert_eq!(matches.next().unwrap().unwrap(), 0..3);
    let error = matches.next().unwrap().unwrap_err().downcast::<StreamError>().unwrap();
    assert!(matches!(error, StreamError::LimitExceeded { start: 4, limit: 1000, .. }), "{error}");
    assert!(error.to_string().contains("offset 4 is undecided after more than 1000 bytes"));
    assert!(matches.next().is_none());

    let mut stream = regex.stream().unwrap();
    stream.push(b"<a> <").unwrap();
    assert_eq!(stream.push(&[b'x'; 200_000]), Err(error.clone()));
    assert_eq!(stream.push(b">"), Err(error.clone()));
    assert_eq!(stream.finish(), Err(error));
}

/// Some thread is always alive here, but none of them for long.
#[test]
fn only_what_a_match_needs_is_kept() {
    for pattern in ["a{1,50}b", "(?<=a{20})b", r"\w{9}b", "aab", "a(?=a{30}b)"] {
        let regex = RegexBuilder::new(pattern).stream_limit(100).build().unwrap();
        let input = io::repeat(b'a').take(4 << 20).chain(&b"b"[..]);
        let heap = allocation_counter::measure(|| {
            assert_eq!(regex.find_reader(input).map(Result::unwrap).count(), 1, "{pattern}");
        });
        assert!(heap.bytes_max < 1 << 20, "{pattern} took {} bytes", heap.bytes_max);
    }
}

#[test]
fn a_read_error_comes_after_the_matches_before_it() {
    let regex = Regex::new(r"\d+").unwrap();
    let reader = || Script([Ok(&b"1 22 3"[..]), Err(ErrorKind::TimedOut.into()), Ok(b"4")].into());
    let found: Vec<_> = regex.find_reader(reader()).map(|it| it.map_err(|it| it.kind())).collect();
    assert_eq!(found, [Ok(0..1), Ok(2..4), Err(ErrorKind::TimedOut)]);

    let mut written = Vec::new();
    let error = regex.replace_all_reader(reader(), &mut written, b"#").unwrap_err();
    assert_eq!((error.kind(), &written[..]), (ErrorKind::TimedOut, &b"# # "[..]));
}

#[test]
fn a_write_error_stops_the_reading() {
    let full = &mut [0; 10][..];
    let error =
        Regex::new("a").unwrap().replace_all_reader(io::repeat(b'a'), full, b"b").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::WriteZero);
}

#[test]
fn a_closure_sees_groups_that_span_chunks() {
    let regex = Regex::new(r"(?<user>\w+)@(\w+)").unwrap();
    let reader = Script("to rené@home, bo@work".as_bytes().chunks(1).map(Ok).collect());
    let swap = |groups: &Captures| [&groups[2], b"!", &groups["user"]].concat();
    let mut written = Vec::new();
    assert_eq!(regex.replace_all_reader(reader, &mut written, swap).unwrap(), 2);
    assert_eq!(written, "to home!rené, work!bo".as_bytes());
}
