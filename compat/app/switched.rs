//! Crates that are not ours run on rxmatch, with no change but the patch in `Cargo.toml`.

use std::borrow::Cow;

use log::Log;

#[test]
fn each_name_is_our_type() {
    let _: rxmatch::Regex = regex::Regex::new("a").unwrap();
    let _: &rxmatch::bytes::Regex = regex::bytes::regex!("a");
    let _: rxmatch::lite::Regex = regex_lite::Regex::new("a").unwrap();
}

#[test]
fn every_version_of_fancy_regex_is_ours() {
    macro_rules! check {
        ($text:expr; $($version:ident)*) => {$(
            let regex = $version::RegexBuilder::new(r"(a)\1").case_insensitive(true).build().unwrap();
            let found: rxmatch::fancy::Match = regex.find($text).unwrap().unwrap();
            assert_eq!((found.range(), regex.replace("aa", "$1")), (1..3, "a".into()));
        )*};
    }
    // The older ones coerce their text.
    let text = Cow::from("baA");
    check!(&text; fancy_regex_11 fancy_regex_12 fancy_regex_13 fancy_regex_14);
    check!(text.as_ref(); fancy_regex_15 fancy_regex_16 fancy_regex_17 fancy_regex_18);
    check!("baA"; fancy_regex_19 fancy_regex_20 fancy_regex_21 fancy_regex_22);
}

#[test]
fn ua_parser_reads_groups_that_its_dependency_returns() {
    let regex = r"(Firefox)/(\d+)\.(\d+)".into();
    let parser = ua_parser::user_agent::Parser { regex, ..Default::default() };
    let extractor = ua_parser::user_agent::Builder::new().push(parser).unwrap().build().unwrap();
    let agent = extractor.extract("Gecko/20100101 Firefox/140.2").unwrap();
    assert_eq!((&*agent.family, agent.major, agent.minor), ("Firefox", Some("140"), Some("2")));
}

#[test]
fn tiktoken_encodes_a_million_spaces() {
    let (cl100k, o200k) = (tiktoken_rs::cl100k_base().unwrap(), tiktoken_rs::o200k_base().unwrap());
    assert_eq!(cl100k.encode_ordinary("hello world"), [15339, 1917]);
    for (tokenizer, last) in [(cl100k, "x"), (o200k, "")] {
        let text = " ".repeat(1_000_000) + last;
        assert!(tokenizer.decode(&tokenizer.encode_ordinary(&text)).unwrap() == text);
    }
}

#[test]
fn zxcvbn_finds_a_repeat_with_a_backreference() {
    let estimate = zxcvbn::zxcvbn("q7#q7#q7#q7#", &[]);
    let [repeat] = estimate.sequence() else { panic!("{estimate:?}") };
    assert!(
        matches!(&repeat.pattern, zxcvbn::matching::patterns::MatchPattern::Repeat(it) if it.repeat_count == 4)
    );
}

#[test]
fn actix_router_takes_a_path_apart() {
    let mut path = actix_router::Path::new("/user/42/notes/a/b");
    assert!(
        actix_router::ResourceDef::new(r"/user/{id:\d+}/notes/{rest}*")
            .capture_match_info(&mut path)
    );
    assert_eq!((path.get("id"), path.get("rest")), (Some("42"), Some("a/b")));
}

#[test]
fn env_logger_gains_look_around() {
    let logger = env_logger::Builder::new().parse_filters("info/disk(?! ok)").build();
    let passes = |message: &str| {
        logger.matches(&log::Record::builder().args(format_args!("{message}")).build())
    };
    assert!(logger.enabled(&log::Metadata::builder().build()));
    assert!(passes("disk full") && !passes("disk ok"));
}
