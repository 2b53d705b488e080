// What `regex-lite` has too.

const DATE: &str = r"(?<year>[0-9]{4})-([0-9]{2})(?:-(?P<day>[0-9]{2}))?";

pub(super) fn common() -> Transcript {
    let mut log = Transcript::default();
    traits();
    searching(&mut log);
    groups(&mut log);
    replacing(&mut log);
    building(&mut log);
    log
}

fn traits() {
    has_traits! {
        Regex: [Clone + std::fmt::Display + std::str::FromStr + TryFrom<String> + UnwindSafe],
        RegexBuilder: [UnwindSafe],
        Match<'_>: [Copy + Eq + Into<std::ops::Range<usize>> + UnwindSafe],
        Captures<'_>: [std::ops::Index<usize, Output = Text> + UnwindSafe],
        CaptureLocations: [Clone + UnwindSafe],
        CaptureNames<'_>: [Clone + ExactSizeIterator + FusedIterator + UnwindSafe],
        SubCaptureMatches<'_, '_>: [Clone + ExactSizeIterator + FusedIterator + UnwindSafe],
        Matches<'_, '_>: [FusedIterator + UnwindSafe],
        CaptureMatches<'_, '_>: [FusedIterator + UnwindSafe],
        Split<'_, '_>: [FusedIterator + UnwindSafe],
        SplitN<'_, '_>: [FusedIterator + UnwindSafe],
        NoExpand<'_>: [Clone + Replacer + UnwindSafe],
        ReplacerRef<'_, Owned>: [Replacer],
    }
    type _Borrowing<'a> = (Captures<'a>, Matches<'a, 'a>, CaptureMatches<'a, 'a>, SplitN<'a, 'a>);
    fn _lifetimes_shorten<'a>(long: _Borrowing<'static>) -> _Borrowing<'a> {
        long
    }
    fn _results_outlive_the_regex(text: &Text) -> Option<(Captures<'_>, Vec<&Text>)> {
        let regex = Regex::new(DATE).ok()?;
        Some((regex.captures(text)?, regex.split(text).collect()))
    }
    fn _groups_need_no_text_when_dropped(regex: &Regex, text: Owned) -> Owned {
        let _groups = regex.captures(&text);
        text
    }
}

fn searching(log: &mut Transcript) {
    let (re, text) = (Regex::new(DATE).unwrap(), t("é\t2026-07-04 \"1999-12\""));
    let found = re.find(text).unwrap();
    note!(log:
        (&re, re.to_string(), re.as_str(), re.clone()),
        (DATE.parse::<Regex>().ok(), Regex::try_from(DATE).ok(), Regex::try_from("(".to_owned()).ok()),
        (re.is_match(text), re.is_match_at(text, 16), re.find_at(text, 4)),
        (re.shortest_match(text).is_some(), re.shortest_match_at(text, 16)),
        (found, found.start(), found.end(), found.len(), found.is_empty(), found.range()),
        (<&Text>::from(found), std::ops::Range::from(found), Some(found) == re.find_at(text, 1)),
        format!("{found:#?}"),
        re.find_iter(text).collect::<Vec<_>>(),
        (re.find_iter(text).count(), re.find_iter(text).last(), re.captures_iter(text).count()),
        re.split(text).collect::<Vec<_>>(),
        (0..5).map(|limit| re.splitn(text, limit).collect()).collect::<Vec<Vec<_>>>(),
        re.split(t("")).collect::<Vec<_>>(),
        (re.captures_len(), re.static_captures_len()),
        re.capture_names().collect::<Vec<_>>(),
    );
}

fn groups(log: &mut Transcript) {
    let (re, text) = (Regex::new(DATE).unwrap(), t("on 2026-07"));
    let (groups, mut slots) = (re.captures(text).unwrap(), re.capture_locations());
    let either = Regex::new("(a)(b)|(c)(d)").unwrap();
    let names = || ('a'..='z').rev().map(String::from);
    let many =
        Regex::new(&names().map(|it| format!("(?<{it}>.)(-)?")).collect::<String>()).unwrap();
    let letters = many.captures(t("ABCDEFGHIJKLMNOPQRSTUVWXYZ")).unwrap();
    note!(log:
        (names().map(|name| letters.name(&name)).collect::<Vec<_>>(), letters.name("aa")),
        (&groups, groups.len(), groups.iter().collect::<Vec<_>>()),
        format!("{groups:#?}"),
        (groups.get(1), groups.get(3), groups.get(4), groups.get(usize::MAX)),
        (groups.name("year"), groups.name("day"), groups.name("none"), groups.name("1")),
        (&groups[0], &groups["year"]),
        &groups[3],
        &groups["none"],
        groups.extract::<2>(),
        either.captures(t("cd")).unwrap().extract::<2>(),
        either.captures(t("cd")).unwrap().extract::<1>(),
        (re.captures_at(text, 4), re.captures_iter(text).collect::<Vec<_>>()),
        (slots.len(), slots.get(0)),
        (re.captures_read(&mut slots, text), slots.get(2), slots.get(3), slots.get(usize::MAX)),
        re.captures_read_at(&mut slots, text, 4),
    );
}

fn replacing(log: &mut Transcript) {
    struct Numbering(usize);
    impl Replacer for Numbering {
        fn replace_append(&mut self, groups: &Captures<'_>, output: &mut Owned) {
            self.0 += 1;
            groups.expand(t(&format!("{}:$2", self.0)), output);
        }
    }
    let (re, text) = (Regex::new(DATE).unwrap(), t("2026-07-04, 1999-12."));
    let (owned, mut numbering): (Owned, _) = (t("<$2>").to_owned(), Numbering(0));
    let cow = Cow::Borrowed(t("$day"));
    let templates = concat!(
        "$0 $1a ${1}a $year $year_ ${year}_ $$ $$1 $$$1 $ a$ $- ${ ${1 ${} $9 ${none} $01 ${01} ",
        "${+1} ${-1} $é ${é} $2$1 $99999999999999999999999 ${1${2}} \\1 $_",
    );
    for template in templates.split(' ') {
        note!(log: (template, re.replace_all(text, t(template))));
    }
    note!(log:
        (re.replace(text, &owned), re.replace_all(text, owned.clone())),
        (re.replace(text, &cow), re.replace_all(text, cow.clone())),
        [0, 1, 2, 3].map(|limit| re.replacen(text, limit, NoExpand(t("$1")))),
        re.replace_all(text, |groups: &Captures<'_>| groups[2].to_owned()),
        re.replace_all(text, |_: &Captures<'_>| t("$1")),
        (re.replace_all(text, numbering.by_ref()), re.replace(text, numbering.by_ref())),
        re.replace(text, Numbering(7).by_ref().by_ref()),
        matches!(re.replace_all(t("none"), t("$1")), Cow::Borrowed(_)),
        matches!(re.replace_all(t("none"), t("x")), Cow::Borrowed(_)),
        [t("a"), t("$1"), t("$$")].map(|mut it| it.no_expansion().map(Cow::into_owned)),
        (NoExpand(t("$1")), NoExpand(t("$1")).no_expansion().map(Cow::into_owned)),
        numbering.no_expansion().is_none(),
        {
            let mut output = Owned::new();
            NoExpand(t("$1")).replace_append(&re.captures(text).unwrap(), &mut output);
            output
        },
    );
}

fn building(log: &mut Transcript) {
    type Setter = fn(&mut RegexBuilder, bool) -> &mut RegexBuilder;
    let setters: [Setter; 6] = [
        RegexBuilder::case_insensitive,
        RegexBuilder::multi_line,
        RegexBuilder::dot_matches_new_line,
        RegexBuilder::crlf,
        RegexBuilder::swap_greed,
        RegexBuilder::ignore_whitespace,
    ];
    let mut builder = RegexBuilder::new("^a.+|b $|c");
    for setter in setters {
        for yes in [true, false] {
            let re = setter(&mut builder, yes).build().unwrap();
            note!(log: re.find_iter(t("abb\r\nab \nC b")).collect::<Vec<_>>());
        }
    }
    note!(log:
        RegexBuilder::new("a{500}").size_limit(100).build().is_ok(),
        RegexBuilder::new("(((a)))").nest_limit(1).build().is_ok(),
    );
}
