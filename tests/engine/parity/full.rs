// What `regex` has and `regex-lite` does not.

pub(super) fn full() -> Transcript {
    has_traits! {
        RegexBuilder: [Clone],
        RegexSet: [Clone + Default + UnwindSafe],
        RegexSetBuilder: [Clone + UnwindSafe],
        SetMatches: [Clone + IntoIterator<Item = usize> + UnwindSafe],
        SetMatchesIter<'_>: [Clone + DoubleEndedIterator + FusedIterator + UnwindSafe],
        SetMatchesIntoIter: [DoubleEndedIterator + FusedIterator + UnwindSafe],
    }
    let mut log = Transcript::default();
    let re: &'static Regex = regex!(r"(\w)(\d)?");
    let mut slots: Locations = re.locations();
    note!(log:
        (re.splitn(t("a"), 2).size_hint(), re.capture_names().len()),
        re.captures(t("a")).unwrap().iter().len(),
        re.captures(t("-é")).unwrap().get_match(),
        (re.read_captures_at(&mut slots, t("a1b2"), 2), slots.pos(2)),
        (re.captures_read(&mut slots, t("--")), slots.get(0), slots.get(1)),
        (re.find_at(t("a"), 1), re.find_at(t("a"), 2), re.is_match_at(t("a"), 2)),
        regex!("(").is_match(t("")),
        Regex::new("(a){0}(b){0}").map(|re| (re.captures_len(), re.static_captures_len())).ok(),
        RegexBuilder::new(r"\141").octal(true).dfa_size_limit(1 << 20).build().unwrap().find(t("a")),
        RegexBuilder::new(r"\w").unicode(false).build().unwrap().find(t("éa")),
        RegexBuilder::new("(?m)^.+$").line_terminator(0).build().unwrap().find(t("a\nb\0c")),
    );
    sets(&mut log);
    log
}

fn sets(log: &mut Transcript) {
    let set = RegexSet::new([r"\d", "^a", "z", r"\w+"]).unwrap();
    let (matches, mut flags) = (set.matches(t("a1")), [false; 4]);
    let mut builder = RegexSetBuilder::new(vec![String::from("^ A . $")]);
    builder.unicode(true).case_insensitive(true).multi_line(true).dot_matches_new_line(true);
    builder.crlf(true).line_terminator(b'\n').swap_greed(true).ignore_whitespace(true).octal(true);
    builder.size_limit(1 << 20).dfa_size_limit(1 << 20).nest_limit(9);
    note!(log:
        (&set, set.len(), set.is_empty(), set.patterns(), set.clone()),
        (RegexSet::empty(), RegexSet::default().is_empty(), RegexSet::empty().is_match(t(""))),
        RegexSet::empty().matches(t("")).matched_all(),
        RegexSet::new::<_, &str>(["a", "("]).is_ok(),
        (set.is_match(t("-")), set.is_match_at(t("a-"), 1)),
        (matches.len(), matches.matched_any(), matches.matched_all(), matches.matched(2)),
        matches.matched(4),
        set.matches(t("az1")).matched_all(),
        (matches.iter().collect::<Vec<_>>(), (&matches).into_iter().rev().collect::<Vec<_>>()),
        (matches.clone().into_iter().next(), matches.clone().into_iter().next_back()),
        set.matches_at(t("a1"), 1).into_iter().collect::<Vec<_>>(),
        (set.matches_read_at(&mut flags, t("az"), 1), flags),
        (set.read_matches_at(&mut flags, t("1"), 0), flags),
        builder.build().unwrap().is_match(t("b\r\na\n\r\n")),
    );
}
