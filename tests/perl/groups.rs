//! Groups inside look-around.

use rxmatch::Regex;

use crate::model::{Pattern, random_text};
use crate::perl;

#[test]
fn they_have_the_values_of_perl() {
    let rows: &[(&str, &str, &[Option<&str>])] = &[
        (r"\w+(?=\.(png|jpg))", "a.txt b.jpg", &[Some("jpg")]),
        (r"(?<=(\d)(\d))x", "123x", &[Some("2"), Some("3")]),
        (r"(?<=(a)|(ba))x", "bax", &[Some("a"), None]),
        (r"(?<=(.){2})x", "aéx", &[Some("é")]),
        (r"(?!(a)b)(.)", "ac", &[None, Some("a")]),
        (r"(?=(a(?=(b+))))", "abb", &[Some("a"), Some("bb")]),
        (r"(?:(?=(\w+)).)+", "abc", &[Some("c")]),
        // A later pass that leaves a group out does not unset it.
        (r"(?:(?=(a)|(b)).)+", "abb", &[Some("a"), Some("b")]),
        (r"(?:(?=(a))x|a)", "a", &[None]),
        // Perl has no such look-behind. It is read from the right.
        (r"(?<=(\d+)(\d+))x", "1234x", &[Some("1"), Some("234")]),
    ];
    for &(pattern, text, expected) in rows {
        let groups = Regex::new(pattern).unwrap().captures(text).expect(pattern);
        assert_eq!(
            Vec::from_iter(groups.iter().skip(1).map(|it| it.map(|it| it.as_str()))),
            expected,
            "{pattern}"
        );
    }
}

#[test]
fn they_serve_templates_and_streams() {
    let regex = rxmatch::bytes::Regex::new(r"\d(?=(?<unit>[a-z]{2}))").unwrap();
    assert_eq!(&*regex.replace_all(b"1kg 2", &b"$unit:"[..]), b"kg:kg 2");
    let mut output = Vec::new();
    regex.replace_all_reader(&b"1kg 2"[..], &mut output, &b"$unit:"[..]).unwrap();
    assert_eq!(output, b"kg:kg 2");
}

#[test]
fn merged_runs_find_what_single_runs_do() {
    let mut compared = 0;
    for seed in 0..300 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let body = Pattern::random(rng, false).to_string().replace(r"\K", "").replace(r"\G", "");
        let body = format!("(?:({body})|(?s:.))*{}", ["(c)", "(é)?", "$"][rng.usize(..3)]);
        let text = String::from_iter((0..30).map(|_| random_text(rng, 40)));
        let (ahead, alone) = (perl(&format!("(?={body})(?s:.)")), perl(&body));
        for groups in ahead.captures_iter(&text).step_by(7) {
            let expected = alone.captures_anchored(&text, groups.get_match().start()).unwrap();
            assert!(groups.iter().skip(1).eq(expected.iter().skip(1)), "{body} on {text:?}");
            compared += 1;
        }
    }
    assert!(compared > 5000);
}
