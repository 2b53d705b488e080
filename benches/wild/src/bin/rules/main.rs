//! Times rule sets on lines that they have not met, beside Hyperscan, `regex`, and a plain loop.
//! Hyperscan is Debian's libhyperscan-dev.

mod hyperscan;

use hyperscan::Hyperscan;
use rxmatch::bytes::{RegexBuilder, RegexSet, RegexSetBuilder};
use rxmatch_bench_wild::table::{self, Layout, Ratio, Table};
use rxmatch_bench_wild::{PYTHON, Row, SIZE_LIMIT, is_selected, median, rebar_text, timed, wild};

const ROUNDS: u64 = 7;

/// Counts the rules that match a line.
type Counter<'a> = Box<dyn Fn(&[u8]) -> usize + 'a>;

const UNSEEN: Layout = Layout {
    columns: &["rxmatch", "Unicode on", "Hyperscan", "loop", "regex"],
    ratios: &[
        Ratio::against("vs Hyperscan", 2),
        Ratio::against("vs loop", 3),
        Ratio::against("vs regex", 4),
        Ratio { title: "Unicode's cost", over: 1, under: 0, scale: 1.0, higher_is_better: false },
    ],
    format: table::duration,
};
const COLD: Layout = Layout {
    columns: &["rxmatch", "Hyperscan"],
    ratios: &[Ratio::against("vs Hyperscan", 1)],
    ..UNSEEN
};
const JOINED: Layout = Layout {
    columns: &["set", "joined by `|`"],
    ratios: &[Ratio::against("joined over set", 1)],
    ..UNSEEN
};

fn main() {
    let source = rebar_text(PYTHON, 8_000_000).as_bytes();
    let (mut unseen, mut cold, mut joined) = (Vec::new(), Vec::new(), Vec::new());
    for set in wild::sets().into_iter().filter(|set| wild::RULE_SETS.contains(&&*set.name)) {
        let mut rules = set.patterns;
        rules.retain(|rule| regex::bytes::RegexBuilder::new(rule).unicode(false).build().is_ok());
        let text = set.text.map_or(&source[..source.len().min(300_000)], str::as_bytes);
        if is_selected(&set.name) {
            let (warm_row, cold_row) = on_lines(&set.name, &rules, text);
            unseen.push(warm_row);
            cold.push(cold_row);
        }
        if set.text.is_none() && is_selected("joined") {
            joined.push(set_and_joined(
                &format!("{} on the source, whole", set.name),
                &rules,
                &[source],
            ));
        }
    }
    if is_selected("joined") {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut name = || String::from_iter((0..rng.usize(5..12)).map(|_| rng.lowercase()));
        let names = Vec::from_iter((0..20_000).map(|_| name()));
        let rules = Vec::from_iter(names.iter().map(|name| format!(r"(^|\.){name}\.test$")));
        let host = |(index, known): (usize, &String)| {
            format!("www.{}.test", if index % 2 == 0 { known.clone() } else { name() })
        };
        let hosts = Vec::from_iter(names.iter().enumerate().map(host));
        joined.push(set_and_joined(
            "20,000 domains on 20,000 hosts",
            &rules,
            &Vec::from_iter(hosts.iter().map(String::as_bytes)),
        ));
    }
    let tables = [
        ("unseen lines", UNSEEN, unseen),
        ("compiling and 1,000 lines", COLD, cold),
        ("compiling and searching", JOINED, joined),
    ];
    for (group, layout, rows) in tables.into_iter().filter(|table| !table.2.is_empty()) {
        println!("{}", Table { group, layout, rows }.markdown());
    }
}

fn our_set(rules: &[String], unicode: bool) -> RegexSet {
    RegexSetBuilder::new(rules)
        .unicode(unicode)
        .size_limit(SIZE_LIMIT)
        .build()
        .expect("the rules compile")
}

/// In each round the lines are shuffled, and a new engine is warmed on half and timed on the rest.
fn on_lines(name: &str, rules: &[String], text: &[u8]) -> (Row, Row) {
    let mut lines =
        Vec::from_iter(text.split(|&byte| byte == b'\n').filter(|line| line.is_ascii()));
    let mut rules = rules.to_vec();
    let (mut compiling, mut hyperscan) = timed(|| Hyperscan::new(&rules));
    if hyperscan.is_none() {
        rules.retain(|rule| Hyperscan::new(std::slice::from_ref(rule)).is_some());
        (compiling, hyperscan) = timed(|| Hyperscan::new(&rules));
    }
    let (rules, hyperscan) =
        (&rules, &hyperscan.expect("Hyperscan compiles the rules that are left"));
    let ours = |unicode: bool| -> Counter {
        let set = our_set(rules, unicode);
        Box::new(move |line| set.matches(line).iter().count())
    };
    let engine = |column: usize| -> Counter {
        match column {
            0 | 1 => ours(column == 1),
            2 => Box::new(|line| hyperscan.count(line)),
            3 => {
                let each = Vec::from_iter(
                    rules.iter().flat_map(|it| RegexBuilder::new(it).unicode(false).build()),
                );
                Box::new(move |line| each.iter().filter(|regex| regex.is_match(line)).count())
            }
            _ => {
                let set = regex::bytes::RegexSetBuilder::new(rules)
                    .unicode(false)
                    .size_limit(SIZE_LIMIT)
                    .build();
                let set = set.expect("the rules compile");
                Box::new(move |line| set.matches(line).iter().count())
            }
        }
    };
    let total =
        |count: &Counter, lines: &[&[u8]]| lines.iter().map(|line| count(line)).sum::<usize>();
    let (mut times, mut cold) = (vec![Vec::new(); UNSEEN.columns.len()], Vec::new());
    for round in 0..ROUNDS {
        fastrand::Rng::with_seed(round).shuffle(&mut lines);
        let (seen, unseen) = lines.split_at(lines.len() / 2);
        let expected = total(&engine(2), unseen);
        // `regex`, the last, takes seconds.
        for (column, times) in times.iter_mut().enumerate().take(if round == 0 { 5 } else { 4 }) {
            let count = engine(column);
            total(&count, seen);
            let (time, found) = timed(|| total(&count, unseen));
            assert_eq!(found, expected, "{name}");
            times.push(time);
        }
        cold.push(timed(|| total(&ours(false), &lines[..lines.len().min(1000)])).0);
    }
    let first_lines = timed(|| total(&engine(2), &lines[..lines.len().min(1000)])).0;
    let name = format!("{name}, {} rules", rules.len());
    (
        (name.clone(), times.into_iter().map(median).collect()),
        (name, vec![median(cold), Some(compiling + first_lines)]),
    )
}

/// The set says which rules match each text, and the alternation finds each match.
fn set_and_joined(name: &str, rules: &[String], texts: &[&[u8]]) -> Row {
    let joined = Vec::from_iter(rules.iter().map(|rule| format!("(?:{rule})"))).join("|");
    let set = || {
        let set = our_set(rules, false);
        texts.iter().filter(|text| set.matches(text).matched_any()).count()
    };
    let alternation = || {
        let regex = RegexBuilder::new(&joined)
            .unicode(false)
            .size_limit(SIZE_LIMIT)
            .build()
            .expect("it compiles");
        texts.iter().filter(|text| regex.find_iter(text).count() > 0).count()
    };
    let rounds = Vec::from_iter((0..ROUNDS).map(|_| [timed(set), timed(alternation)]));
    assert_eq!(rounds[0][0].1, rounds[0][1].1, "{name}");
    (
        name.to_owned(),
        [0, 1].map(|column| median(rounds.iter().map(|round| round[column].0).collect())).into(),
    )
}
