//! One program, compiled against `fancy-regex` and against `rxmatch::fancy`, must see the same.

macro_rules! transcript {
    ($($library:ident)::+) => {{
        use $($library)::+::*;
        let mut seen = Vec::<String>::new();
        let mut note = |value: &dyn std::fmt::Debug| seen.push(format!("{value:?}"));
        let span = |found: Result<Option<Match>>| found.unwrap().map(|it| it.range());
        let text = "aa bb,é éé\ncd\n";
        for pattern in [r"(?<x>\w)\k<x>", r"(?<x>\w)(\w)?", r"(\w)\1|", r"\G\w", r"^\w+|\w*\z", r"(?m)$|\w*?"] {
            let regex: Regex = pattern.parse().unwrap();
            note(&(&regex, regex.as_str(), regex.captures_len(), Vec::from_iter(regex.capture_names())));
            note(&(regex.is_match(text).unwrap(), span(regex.find(text)), span(regex.find_from_pos(text, 1))));
            note(&regex.find(text.as_bytes()).unwrap().map(|it| it.as_bytes()));
            for groups in regex.captures_iter(text).map(Result::unwrap) {
                note(&(&groups[0], groups.len(), groups.name("x").map(|it| it.start())));
                note(&Vec::from_iter(groups.iter().map(|it| it.map(|it| it.end()))));
                note(&Expander::python().expansion(r"\0\\\g<x>\1a\q\g<", &groups));
            }
            note(&(regex.replace(text, "<$x|${1}a|$1a|$$|$>"), regex.replacen(text, 2, NoExpand("$1"))));
            note(&regex.replace_all(text, |groups: &Captures<'_, str>| groups[0].to_uppercase()));
            note(&Vec::from_iter(regex.split(text).chain(regex.splitn(text, 2)).map(Result::unwrap)));
            note(&["$0", "$1", "$x", "$y", "$9", "$", "${"].map(|it| Expander::default().check(it, &regex).is_ok()));

            let whole = || RegexInput::new(text);
            let inputs = [whole().range(1..4), whole().range(3..5), whole().from_pos(3).anchored(true), whole().from_pos(2).anchored(true)];
            for input in inputs.into_iter().chain([whole().from_pos(3), whole().continue_from_previous_match_end(false)]) {
                note(&(pattern, input.start(), input.get_range(), span(regex.find_input(input))));
            }
            note(&regex.is_match_input(whole().range(2..3)).unwrap());
            let options = || RegexBuilder::new(pattern);
            let variants = [
                options().find_not_empty(true).build(),
                options().case_insensitive(true).multi_line(true).build(),
                options().disallow_empty_match_at_eof_after_newline(true).build(),
                options().ignore_numbered_groups_when_named_groups_exist(true).build(),
            ];
            for regex in variants.map(Result::unwrap) {
                note(&(pattern, regex.captures_len(), Vec::from_iter(regex.find_iter(text).map(|it| it.unwrap().range()))));
            }
            let overridable = options().allow_input_assertion_overrides(true).build().unwrap();
            note(&span(overridable.find_input(whole().start_text(false).end_text(false).continue_from_previous_match_end(false))));
        }

        let set = RegexSet::new([r"\d", r"(\w)\1", r"\w+", "é"]).unwrap();
        note(&(set.len(), Vec::from_iter(set.matches(text).unwrap().iter())));
        for found in set.find_input(RegexInput::new(text).from_pos(2)).unwrap().unwrap().map(Result::unwrap) {
            note(&(found.pattern(), found.as_str(), found.start(), found.captures().len()));
        }
        let options = RegexOptionsBuilder::new();
        note(&options.start_bytes("a|[bc]x").unwrap().map(|set| Vec::from_iter(set.iter())));
        note(&Vec::from_iter(options.required_bytes("a?b").unwrap().iter()));
        let lowercase = RegexBuilder::new(r"(?i)(.)\1").backref_fold(Some(|c| c.to_ascii_lowercase())).build().unwrap();
        note(&["aA", "éÉ"].map(|it| lowercase.is_match(it).unwrap()));
        note(&(escape("a.b-c#"), Expander::default().escape("$1")));
        for pattern in ["(a", r"a\", "[a", "*", r"\y", r"(a)\2", r"\k<n>", r"\g<n>", r"\xZ", "(?z)"] {
            let shown = format!("{:?}", Regex::new(pattern).unwrap_err());
            note(&Vec::from_iter(shown.split(|c: char| !c.is_alphabetic()).filter(|it| it.starts_with(char::is_uppercase) && it.len() > 4)));
        }
        seen
    }};
}

#[test]
fn a_program_sees_the_same() {
    let (ours, theirs) = (transcript!(rxmatch::fancy), transcript!(fancy_regex));
    let differing = Vec::from_iter(ours.iter().zip(&theirs).filter(|(a, b)| a != b).take(12));
    assert!(differing.is_empty() && ours.len() == theirs.len(), "{differing:#?}");
}

#[test]
fn it_can_be_shared_between_threads() {
    fn require<T: Send + Sync + Clone + std::panic::RefUnwindSafe>(value: T) -> T {
        value
    }
    let regex = require(rxmatch::fancy::Regex::new(r"(.)\1").unwrap());
    assert!(std::thread::spawn(move || regex.is_match("aa").unwrap()).join().unwrap());
}
