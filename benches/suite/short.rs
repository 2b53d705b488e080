//! One call on a text of 8 to 100 bytes, where the cost of starting a search is most of the time.

use fastrand::Rng;

use super::texts::{self, APP_LOG, PROSE, RUSSIAN};
use super::{Model, Workload};

/// With this many texts to a row, its microseconds read as nanoseconds a call.
const TEXTS: usize = 1000;

pub fn workloads() -> Vec<Workload> {
    let prose = starts_of_lines(&PROSE);
    let rows = [
        ("date", r"^(\d{4})-(\d{2})-(\d{2})$", fields(texts::date)),
        ("email", r"^([\w.+-]+)@([\w-]+(?:\.[\w-]+)+)$", fields(texts::email)),
        ("uuid", r"(?i)^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$", fields(texts::uuid)),
        ("ip", r"(\d+)\.(\d+)\.(\d+)\.(\d+)", fields(texts::ip)),
        ("url", r"^(https?)://([^/]+)(/[^?]*)?", fields(texts::url)),
        ("extension", r"\.(png|jpg|css)$", fields(texts::url)),
        ("literal", r"Holmes", prose.clone()),
        ("alternation", r"(?i)\b(alice|watson|london)\b", prose.clone()),
        ("word-pair", r"(\w+), (\w+)", prose.clone()),
        ("digits-absent", r"\d+", prose),
        ("log", r"(WARN|ERROR) \[(\w+)", starts_of_lines(&APP_LOG)),
        ("russian", r"\b(\p{Ll}{6,})\b", starts_of_lines(&RUSSIAN)),
    ];
    let calls =
        [("is_match", Model::IsMatch), ("find", Model::Find), ("captures", Model::Captures)];
    let mut workloads = Vec::new();
    for (name, pattern, texts) in rows {
        for (call, model) in calls {
            workloads.push(Workload::each(
                &format!("{name}/{call}"),
                model,
                pattern,
                texts.clone(),
            ));
        }
    }
    workloads
}

/// Values of a form's field, of which one in four has a typing error.
fn fields(value: fn(&mut Rng) -> String) -> Vec<&'static str> {
    let rng = &mut Rng::with_seed(1);
    let field = |_| {
        let mut field = value(rng);
        if rng.u8(..4) == 0 {
            field.insert(rng.usize(..field.len()), ' ');
        }
        &*field.leak()
    };
    (0..).map(field).filter(|field| (8..=100).contains(&field.len())).take(TEXTS).collect()
}

fn starts_of_lines(text: &'static str) -> Vec<&'static str> {
    let mut rng = Rng::with_seed(2);
    text.lines().filter_map(|line| line.get(..rng.usize(8..=100))).take(TEXTS).collect()
}
