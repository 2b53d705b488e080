//! Patterns that programs use every day and that rebar does not have.

use super::Model::{self, *};
use super::Workload;
use super::texts::{
    ACCESS_LOG, APP_LOG, CSV, CYRILLIC, DNA, ENGLISH, HTML, MAIL, PROSE, RUSSIAN, SOURCE,
};

const IPV4: &str = r"\b(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)\.){3}(?:25[0-5]|2[0-4]\d|1?\d?\d)\b";
const UUID: &str = r"[0-9a-f]{8}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{4}-[0-9a-f]{12}";
const ACCESS: &str =
    r#"(?m)^(\S+) \S+ \S+ \[([^\]]+)\] "(\w+) (\S+) [^"]*" (\d{3}) (\d+) "([^"]*)" "([^"]*)"$"#;
const APP: &str = r"^(?<time>\S+) (?<level>[A-Z]+) \[(?<module>[\w:]+)\] (?<message>.*)$";
const KEYWORDS: &str = r"\b(?:fn|let|if|else|return|while|for|match|struct|impl)\b";
const TOKENS: &str = r#"(\s+)|([A-Za-z_]\w*)|(\d+(?:\.\d+)?)|("(?:[^"\\]|\\.)*")|(//.*)|(.)"#;

pub fn workloads() -> Vec<Workload> {
    let words = ENGLISH.word_list(5000).join("|");
    let (words_casei, whole_words) = (format!("(?i){words}"), format!(r"\b(?:{words})\b"));
    let russian_words = CYRILLIC.word_list(5000).join("|");
    let common_words = ENGLISH.commonest(60).join("|");
    // `regex` takes half a minute to search all of the prose for the hardest word list.
    let (chapter, pages) = (&PROSE[..100_000], &PROSE[..20_000]);
    let rows: &[(&str, Model, &str, &'static str)] = &[
        ("email", Count, r"[\w.+-]+@[\w-]+\.[\w.-]+", &MAIL),
        ("email-casei", Count, r"(?i)\b[a-z0-9._%+-]+@[a-z0-9.-]+\.[a-z]{2,}\b", &MAIL),
        ("url", Count, r#"https?://[^\s"<>]+"#, &MAIL),
        ("url-groups", CapturesIter, r#"(\w+)://([^/\s]+)(/[^\s?"]*)?(\?[^\s"]*)?"#, &ACCESS_LOG),
        ("ip-loose", Count, r"\d{1,3}\.\d{1,3}\.\d{1,3}\.\d{1,3}", &ACCESS_LOG),
        ("ip-strict", Count, IPV4, &APP_LOG),
        ("uuid", Count, UUID, &APP_LOG),
        ("date", Count, r"\d{4}-\d{2}-\d{2}", &MAIL),
        ("date-groups", CapturesIter, r"(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d):(\d\d)", &APP_LOG),
        ("phone", Count, r"\(?\d{3}\)?[ .-]\d{3}[ .-]\d{4}", &MAIL),
        ("number", CountSpans, r"[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?", &CSV),
        ("hex-color", Count, r"#(?:[0-9a-fA-F]{3}){1,2}\b", &HTML),
        ("log-access", CapturesIter, ACCESS, &ACCESS_LOG),
        ("log-lines", GrepCaptures, APP, &APP_LOG),
        ("log-level", Grep, r"\b(?:ERROR|FATAL)\b", &APP_LOG),
        ("log-casei", Grep, r"(?i)error|timeout|refused", &APP_LOG),
        ("log-key-value", CapturesIter, r"(\w+)=(\S+)", &APP_LOG),
        ("csv-row", GrepCaptures, r"^(\d+),([^,]*),([^,]*),([^,]*),([^,]*),(.*)$", &CSV),
        ("csv-field", CapturesIter, r#"(?:"((?:[^"]|"")*)"|([^,\n]*))[,\n]"#, &CSV),
        ("quoted", CountSpans, r#""[^"]*""#, &PROSE),
        ("quoted-escapes", CountSpans, r#""(?:[^"\\]|\\.)*""#, &SOURCE),
        ("block-comment", CountSpans, r"(?s)/\*.*?\*/", &SOURCE),
        ("comment-tag", CapturesIter, r"//\s*(NOTE|SAFETY):?\s*(.*)", &SOURCE),
        ("identifier", CountSpans, r"[A-Za-z_][A-Za-z0-9_]*", &SOURCE),
        ("keywords", Count, KEYWORDS, &SOURCE),
        ("tokens", CapturesIter, TOKENS, &SOURCE),
        ("html-tag", Count, r"<[^>]+>", &HTML),
        ("html-link", CapturesIter, r#"<a\s[^>]*href="([^"]*)"[^>]*>(.*?)</a>"#, &HTML),
        ("split-space", Split, r"\s+", &PROSE),
        ("split-comma", Split, r"\s*,\s*", &CSV),
        ("split-lines", Split, r"\r?\n", &APP_LOG),
        ("split-sentences", Split, r"[.!?]+\s+", &PROSE),
        ("replace-space", ReplaceAll(" "), r"\s{2,}", &SOURCE),
        ("replace-date", ReplaceAll("$3/$2/$1"), r"(\d{4})-(\d\d)-(\d\d)", &CSV),
        ("replace-punctuation", ReplaceAll(""), r"[^\w\s]", &PROSE),
        ("replace-trailing", ReplaceAll(""), r"(?m)[ \t]+$", &SOURCE),
        ("replace-camel", ReplaceAll("${1}_$2"), r"([a-z0-9])([A-Z])", &SOURCE),
        ("anchored-start", Find, r"^\d{4}-\d\d-\d\d", &APP_LOG),
        ("anchored-start-miss", IsMatch, r"^\s*<\?xml", &PROSE),
        ("anchored-end", Find, r"\w+\W*$", &PROSE),
        ("anchored-end-miss", IsMatch, r"\.(?:png|jpe?g|gif)$", &ACCESS_LOG),
        ("anchored-both", IsMatch, r"^[acgt\n]+$", &DNA),
        ("line-start", Count, r"(?m)^fn \w+", &SOURCE),
        ("line-end", Count, r"(?m)\d+ms$", &APP_LOG),
        ("too-short", Grep, r"[\w ,.@-]{200,}", &CSV),
        ("inner-literal", Count, r"\w+\s+Holmes\s+\w+", &PROSE),
        ("inner-common", Count, r"\w+ of the \w+", &PROSE),
        ("suffix-literal", Count, r"[a-z]+ing\b", &PROSE),
        ("suffix-extension", Count, r"[\w/]+\.(?:png|jpg)", &ACCESS_LOG),
        ("dot-star-before", CountSpans, r".*timeout", &APP_LOG),
        ("dot-star-after", CountSpans, r"ERROR.*", &APP_LOG),
        ("dot-star-around", CountSpans, r".*Watson.*", &PROSE),
        ("dot-star-between", Count, r"Holmes.*Watson|Watson.*Holmes", &PROSE),
        ("words", Count, r"\w+", &PROSE),
        ("proper-names", Count, r"[A-Z][a-z]+ [A-Z][a-z]+", &PROSE),
        ("dna-variants", Count, r"[cgt]gggtaaa|tttaccc[acg]", &DNA),
        ("dna-motif", Count, r"tata[at]a[at]", &DNA),
        ("dna-frame", CountSpans, r"atg(?:[acgt]{3})*?(?:taa|tag|tga)", &DNA),
        ("unicode-letters", Count, r"\p{L}+", &RUSSIAN),
        ("unicode-capitalized", Count, r"\p{Lu}\p{Ll}+", &RUSSIAN),
        ("unicode-absent", Count, r"\p{Greek}+", &RUSSIAN),
        ("unicode-casei", Count, r"(?i)москв[аеуы]|росси[ияю]", &RUSSIAN),
        ("unicode-suffix", Count, r"\b\w+ого\b", &RUSSIAN),
        ("non-ascii", Count, r"[^\x00-\x7F]+", &MAIL),
        ("word-list", Count, &words, chapter),
        ("word-list-casei", Count, &words_casei, pages),
        ("word-list-russian", Count, &russian_words, &RUSSIAN),
        ("word-list-common", Count, &common_words, &PROSE),
        ("word-list-whole", Count, &whole_words, chapter),
    ];
    let workloads =
        rows.iter().map(|&(name, model, regex, text)| Workload::new(name, model, regex, text));
    workloads
        .map(|row| if row.name.starts_with("word-list") { row.unseen() } else { row })
        .collect()
}
