//! rebar's rows with a pattern on each line, where a match says which pattern it is of. `regex` has
//! no such search, so the peer is the crate that it is built on.

use regex_automata::{meta, util::syntax};
use rxmatch::bytes::RegexSetBuilder;

use crate::suite::engines::{Job, SIZE_LIMIT, over};
use crate::suite::table::{self, Layout, Ratio};
use crate::suite::{Model, Workload};
use crate::timer::Timer;
use crate::{Entry, Group};

const LAYOUT: Layout = Layout {
    columns: &["rxmatch", "regex-automata"],
    ratios: &[Ratio::against("vs regex", 1)],
    format: table::duration,
};

pub fn group(workloads: Vec<Workload>) -> Group {
    Group { name: "rebar-multi", layout: LAYOUT, workloads, entries }
}

fn entries(workload: &Workload, _: &Timer) -> Vec<Option<Entry>> {
    let count = workload.count.unwrap_or_else(|| theirs(workload)());
    [ours(workload), theirs(workload)].map(|job| Some(Entry { job, count })).into()
}

/// `search` gives the number of matches and the sum of their lengths.
fn job<R: Send + Sync + 'static>(
    workload: &Workload,
    build: fn(&Workload) -> R,
    search: fn(&R, &[u8]) -> (usize, usize),
) -> Job {
    let (built, texts, workload) = (build(workload), workload.texts.clone(), workload.clone());
    over(texts, move |text| match workload.model {
        Model::Compile => search(&build(&workload), text).0,
        Model::CountSpans => search(&built, text).1,
        _ => search(&built, text).0,
    })
}

fn tally(lengths: impl Iterator<Item = usize>) -> (usize, usize) {
    lengths.fold((0, 0), |(count, sum), len| (count + 1, sum + len))
}

fn ours(workload: &Workload) -> Job {
    let build = |it: &Workload| {
        let mut builder = RegexSetBuilder::new(it.pattern.lines());
        builder.unicode(it.unicode).case_insensitive(it.case_insensitive);
        builder.size_limit(SIZE_LIMIT).build().expect("the rules compile")
    };
    job(workload, build, |set, text| tally(set.find_iter(text).map(|it| it.1.len())))
}

fn theirs(workload: &Workload) -> Job {
    let build = |it: &Workload| {
        let syntax = syntax::Config::new().utf8(false).unicode(it.unicode);
        let config = meta::Config::new().utf8_empty(false).nfa_size_limit(Some(SIZE_LIMIT));
        let mut builder = meta::Builder::new();
        builder.syntax(syntax.case_insensitive(it.case_insensitive)).configure(config);
        builder.build_many(&Vec::from_iter(it.pattern.lines())).expect("the rules compile")
    };
    job(workload, build, |set, text| tally(set.find_iter(text).map(|it| it.len())))
}
