//! The option `strict` accepts what `regex` does, and nothing else.

use rxmatch::{ErrorKind, RegexBuilder};

use crate::words;

#[test]
fn it_refuses_what_was_added() {
    for pattern in ["a(?=b)", "(?<!a)b", "(?>a)", r"a\Kb", "(?:(?=a)){0}"] {
        assert!(RegexBuilder::new(pattern).build().is_ok());
        let error = RegexBuilder::new(pattern).strict(true).check().unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::Unsupported(_)), "{error}");
    }
}

#[test]
fn the_later_of_it_and_perl_wins() {
    assert!(RegexBuilder::new(r"\h").perl(true).strict(true).build().is_err());
    assert!(RegexBuilder::new(r"\h").strict(true).perl(true).strict(false).build().is_ok());
    assert!(RegexBuilder::new("(?=a)").strict(true).perl(false).build().is_err());
}

#[test]
fn it_accepts_what_regex_accepts() {
    let (mut faults, mut accepted) = (Vec::new(), 0);
    for mut rng in words::cases(20_000) {
        let pattern = words::pattern(&mut rng);
        let expected = regex_syntax::parse(&pattern).is_ok();
        let found = RegexBuilder::new(&pattern).strict(true).check();
        accepted += usize::from(expected);
        if found.is_ok() != expected {
            faults.push(format!("{pattern:?}: {:?}", found.map_err(|it| it.kind())));
        }
    }
    words::assert_none(faults);
    assert!(accepted > 2000);
}
