//! Turns a workload into a job for each engine. One macro writes them all, so all do the same work.

use std::hint::black_box;
use std::ops::Range;

use super::{Model, Workload};

/// Runs a workload once and returns its count.
pub type Job = Box<dyn Fn() -> usize + Send + Sync>;

/// A job, or why the engine cannot do it.
pub type Prepared = Result<Job, Box<dyn std::error::Error>>;

/// The limit that rebar sets. `regex` needs it for the word lists too.
pub const SIZE_LIMIT: usize = 100 << 20;

/// The lines of `text`, without their terminators.
pub fn lines(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let unterminated = text.last().is_some_and(|&last| last != b'\n').then_some(text.len());
    let mut next = 0;
    memchr::memchr_iter(b'\n', text).chain(unterminated).map(move |end| {
        let start = std::mem::replace(&mut next, end + 1);
        start..end - usize::from(end > start && text[end - 1] == b'\r')
    })
}

/// A job that adds up `count` over the texts.
pub fn over<T: ?Sized + Sync>(
    texts: Vec<&'static T>,
    count: impl Fn(&T) -> usize + Send + Sync + 'static,
) -> Job {
    Box::new(move || texts.iter().map(|&text| count(black_box(text))).sum())
}

pub fn str_texts(workload: &Workload) -> Result<Vec<&'static str>, std::str::Utf8Error> {
    workload.texts.iter().map(|text| str::from_utf8(text)).collect()
}

/// The job for a workload with one pattern, on the API in module `$api`.
#[macro_export]
macro_rules! regex_job {
    ($($api:ident)::+, $Text:ty, $workload:expr, $texts:expr $(, $option:ident)?) => {{
        use $($api)::+::{CaptureLocations, Regex, RegexBuilder};
        use $crate::suite::Model;
        use $crate::suite::engines::{SIZE_LIMIT, lines, over};

        fn count_groups(re: &Regex, groups: &mut CaptureLocations, text: &$Text) -> usize {
            let (mut at, mut count) = (0, 0);
            while at <= text.len()
                && let Some(found) = re.captures_read_at(groups, text, at)
            {
                count += (0..groups.len()).filter(|&group| groups.get(group).is_some()).count();
                at = found.end() + usize::from(found.is_empty());
            }
            count
        }

        let (workload, texts) = ($workload, $texts);
        let mut builder = RegexBuilder::new(&workload.pattern);
        builder.case_insensitive(workload.case_insensitive).size_limit(SIZE_LIMIT);
        $(builder.$option(workload.$option);)?
        let re = builder.build()?;
        match workload.model {
            Model::IsMatch => over(texts, move |text| re.is_match(text).into()),
            Model::Find => over(texts, move |text| re.find(text).map_or(0, |found| found.end())),
            Model::Captures => over(texts, move |text| {
                re.captures(text).map_or(0, |groups| groups.iter().flatten().count())
            }),
            Model::Count => over(texts, move |text| re.find_iter(text).map(|found| {
                std::hint::black_box(found.start())
            }).count()),
            Model::CountSpans => {
                over(texts, move |text| re.find_iter(text).map(|found| found.len()).sum())
            }
            Model::CapturesIter => over(texts, move |text| {
                re.captures_iter(text).map(|groups| groups.iter().flatten().count()).sum()
            }),
            Model::CountCaptures => {
                over(texts, move |text| count_groups(&re, &mut re.capture_locations(), text))
            }
            Model::Grep => over(texts, move |text| {
                lines(text.as_ref()).filter(|line| re.is_match(&text[line.clone()])).count()
            }),
            Model::GrepCaptures => over(texts, move |text| {
                let mut groups = re.capture_locations();
                lines(text.as_ref()).map(|line| count_groups(&re, &mut groups, &text[line])).sum()
            }),
            Model::Split => over(texts, move |text| re.split(text).count()),
            Model::ReplaceAll(template) => over(texts, move |text| {
                re.replace_all(text, AsRef::<$Text>::as_ref(template)).len()
            }),
            Model::Compile => over(texts, move |text| {
                builder.build().expect("it built before").find_iter(text).count()
            }),
            Model::SetIsMatch | Model::SetMatches => return Err("not a single pattern".into()),
        }
    }};
}

/// Defines `$engine`, which prepares any workload for the crate of that name.
macro_rules! engine {
    ($engine:ident) => {
        pub fn $engine(workload: &Workload) -> Prepared {
            let set = || {
                let mut builder = $engine::RegexSetBuilder::new(workload.pattern.lines());
                builder.size_limit(SIZE_LIMIT).build()
            };
            Ok(match workload.model {
                Model::SetIsMatch => {
                    let set = set()?;
                    over(str_texts(workload)?, move |text| set.is_match(text).into())
                }
                Model::SetMatches => {
                    let set = set()?;
                    over(str_texts(workload)?, move |text| set.matches(text).iter().count())
                }
                _ if workload.bytes => {
                    regex_job!($engine::bytes, [u8], workload, workload.texts.clone(), unicode)
                }
                _ => regex_job!($engine, str, workload, str_texts(workload)?, unicode),
            })
        }
    };
}

engine!(rxmatch);
engine!(regex);
