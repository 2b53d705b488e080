//! Real uses of look-around, beside `fancy-regex`.

use fastrand::Rng;

use crate::suite::engines::{self, Prepared, over, str_texts};
use crate::suite::table::{self, Layout, Ratio};
use crate::suite::texts::{self, APP_LOG, CSV, HTML, MAIL, PROSE, SOURCE};
use crate::suite::{Model, Workload};
use crate::timer::Timer;
use crate::{Entry, Group, required};

const LAYOUT: Layout = Layout {
    columns: &["rxmatch", "fancy-regex"],
    ratios: &[Ratio::against("vs fancy-regex", 1)],
    format: table::duration,
};

const PASSWORD: &str = r"^(?=.*[a-z])(?=.*[A-Z])(?=.*\d)(?=.*[^\w\s]).{8,}$";
const PRE_TOKENIZER: &str =
    r"'s|'t|'re|'ve|'m|'ll|'d| ?\p{L}+| ?\p{N}+| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+";
const COMMA_OUTSIDE_QUOTES: &str = r#",(?=(?:[^"]*"[^"]*")*[^"]*$)"#;

pub fn group() -> Group {
    use Model::{Count, CountSpans, IsMatch, Split};
    let rng = &mut Rng::with_seed(1);
    let password = |_| {
        let length = rng.usize(6..20);
        &*texts::letters(rng, "abcdefghiklmnoprstuwyAEMST0123!#", length).leak()
    };
    let workloads = vec![
        Workload::each("password", IsMatch, PASSWORD, (0..1000).map(password)),
        Workload::new("price", CountSpans, r"(?<=\$)\d+", &MAIL),
        Workload::new("not-followed", Count, r"Holmes(?! and)", &PROSE),
        Workload::new("camel-case", Split, r"(?<=[a-z])(?=[A-Z])", &SOURCE),
        Workload::new("pre-tokenizer", Count, PRE_TOKENIZER, &MAIL),
        Workload::new("sentences", Split, r"(?<=[.!?])\s+(?=[A-Z])", &PROSE),
        Workload::new("between-tags", CountSpans, r"(?<=<b>).*?(?=</b>)", &HTML),
        Workload::new("whole-number", Count, r"(?<![\d.])\d+(?![\d.])", &CSV),
        Workload::each("line-without", IsMatch, r"^(?!.*DEBUG).*took \d+ms", APP_LOG.lines()),
        Workload::each("csv-comma", Split, COMMA_OUTSIDE_QUOTES, CSV.lines().take(1000)),
    ];
    Group { name: "look-around", layout: LAYOUT, workloads, entries }
}

fn entries(workload: &Workload, _: &Timer) -> Vec<Option<Entry>> {
    let fancy = required(fancy, workload);
    let count = fancy();
    [required(engines::rxmatch, workload), fancy].map(|job| Some(Entry { job, count })).into()
}

fn fancy(workload: &Workload) -> Prepared {
    let re =
        fancy_regex::RegexBuilder::new(&workload.pattern).backtrack_limit(usize::MAX).build()?;
    let texts = str_texts(workload)?;
    Ok(match workload.model {
        Model::IsMatch => over(texts, move |text| matches!(re.is_match(text), Ok(true)).into()),
        Model::Count => over(texts, move |text| re.find_iter(text).flatten().count()),
        Model::CountSpans => over(texts, move |text| {
            re.find_iter(text).flatten().map(|found| found.range().len()).sum()
        }),
        Model::Split => over(texts, move |text| re.split(text).flatten().count()),
        model => return Err(format!("no job for {model:?}").into()),
    })
}
