//! Generated texts that look like real ones to a search: the same on every run, and never stored.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use fastrand::Rng;

/// About how many bytes each text has.
const SIZE: usize = 500_000;

pub static PROSE: LazyLock<String> = LazyLock::new(|| generate(1, |rng| ENGLISH.paragraph(rng)));
pub static RUSSIAN: LazyLock<String> = LazyLock::new(|| generate(2, |rng| CYRILLIC.paragraph(rng)));
/// Prose with addresses, links, dates and prices in it.
pub static MAIL: LazyLock<String> = LazyLock::new(|| generate(3, mail_line));
pub static ACCESS_LOG: LazyLock<String> = LazyLock::new(|| generate(4, access_line));
pub static APP_LOG: LazyLock<String> = LazyLock::new(|| generate(5, app_line));
pub static CSV: LazyLock<String> = LazyLock::new(|| generate(6, csv_line));
pub static SOURCE: LazyLock<String> = LazyLock::new(|| generate(7, function));
pub static HTML: LazyLock<String> = LazyLock::new(|| generate(8, html_line));
pub static DNA: LazyLock<String> = LazyLock::new(|| generate(9, |rng| letters(rng, "acgt", 60)));

fn generate(seed: u64, line: fn(&mut Rng) -> String) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut text = String::new();
    while text.len() < SIZE {
        text += &line(&mut rng);
        text.push('\n');
    }
    text
}

/// One of the space-separated `choices`.
pub fn pick<'a>(rng: &mut Rng, choices: &'a str) -> &'a str {
    let count = choices.split(' ').count();
    choices.split(' ').nth(rng.usize(..count)).expect("the index is below the count")
}

pub fn letters(rng: &mut Rng, ascii: &str, length: usize) -> String {
    (0..length).map(|_| char::from(ascii.as_bytes()[rng.usize(..ascii.len())])).collect()
}

/// A vocabulary, commonest word first: real function words, then words made of syllables.
pub struct Language {
    words: Vec<String>,
    names: &'static str,
}

pub static ENGLISH: LazyLock<Language> = LazyLock::new(|| {
    Language::new(
        "the of and to a in that was he it I his is with for as had you not be her on at by which \
         have or from this him but all she they were my are me one their so an said them we who \
         would been will no when there if more out up into do any your what has man could other \
         than our some very time upon about may its only now like little then can should made \
         did us such great before must two these see know over much down after first good men",
        "t t t s s s h h r r r n n l l d d m m c c w f p p b g v th st ch sh pr tr wh k j qu",
        "e e e e e e a a a a o o o i i i i u ea ou y",
        "     n n n r r s s t t l d m nd nt ng ck x",
        "      s s e e ed ed ing ing er ly tion ment",
        "Alice Watson London Holmes Margaret Thomas Baker Paris Edward Victoria",
    )
});

pub static CYRILLIC: LazyLock<Language> = LazyLock::new(|| {
    Language::new(
        "и в не на я что он с а как это по к но они мы она из у то за от так же все вы бы его \
         был только уже для когда если ещё было время человек может теперь очень здесь",
        "н н н т т т с с р р в в л л к к м м д п п б г з ч ж х ш ст пр ц щ ф",
        "о о о о о е е е е а а а и и и у я ы ю",
        "        н т с л р й м ль",
        "     ть ет ый ая ого ами ов ся ние",
        "Иван Москва Наташа Пётр Андрей Россия Мария Шерлок",
    )
});

impl Language {
    fn new(
        common: &str,
        onsets: &str,
        vowels: &str,
        codas: &str,
        endings: &str,
        names: &'static str,
    ) -> Language {
        let rng = &mut Rng::with_seed(0);
        let mut words: Vec<String> = common.split(' ').map(str::to_owned).collect();
        while words.len() < 20_000 {
            // Rare words are longer.
            let syllables = rng.usize(1..=if words.len() < 1000 { 2 } else { 3 });
            let syllable = |_| [onsets, vowels, codas].map(|part| pick(rng, part)).concat();
            let stem: String = (0..syllables).map(syllable).collect();
            words.push(stem + pick(rng, endings));
        }
        Language { words, names }
    }

    /// A word, by Zipf's law.
    pub fn word(&self, rng: &mut Rng) -> &str {
        let rank = 2.0 * (self.words.len() as f64 / 2.0).powf(rng.f64());
        &self.words[rank as usize - 2]
    }

    /// A word that is not one of the commonest.
    pub fn noun(&self, rng: &mut Rng) -> &str {
        &self.words[rng.usize(100..3000)]
    }

    pub fn commonest(&self, count: usize) -> &[String] {
        &self.words[..count]
    }

    /// `count` distinct words of six letters or more, in order.
    pub fn word_list(&self, count: usize) -> Vec<&str> {
        let mut list = BTreeSet::new();
        let mut long = self.words.iter().rev().filter(|word| word.len() >= 6);
        while list.len() < count {
            list.insert(long.next().expect("the vocabulary is large enough").as_str());
        }
        list.into_iter().collect()
    }

    fn sentence(&self, rng: &mut Rng) -> String {
        let mut sentence = capitalized(self.word(rng));
        for _ in 0..rng.usize(3..18) {
            sentence += if rng.u8(..12) == 0 { ", " } else { " " };
            sentence += if rng.u8(..60) == 0 { pick(rng, self.names) } else { self.word(rng) };
        }
        sentence += pick(rng, ". . . . . ? !");
        if rng.u8(..8) == 0 { format!("\"{sentence}\"") } else { sentence }
    }

    fn paragraph(&self, rng: &mut Rng) -> String {
        (0..rng.usize(1..4)).map(|_| self.sentence(rng)).collect::<Vec<_>>().join(" ")
    }
}

fn capitalized(word: &str) -> String {
    let mut rest = word.chars();
    rest.next().into_iter().flat_map(char::to_uppercase).chain(rest).collect()
}

pub fn noun(rng: &mut Rng) -> &'static str {
    ENGLISH.noun(rng)
}

pub fn email(rng: &mut Rng) -> String {
    format!("{}.{}@{}.{}", noun(rng), noun(rng), noun(rng), pick(rng, "com org net co.uk"))
}

pub fn url(rng: &mut Rng) -> String {
    format!("{}://www.{}.com{}", pick(rng, "https https http"), noun(rng), path(rng))
}

fn path(rng: &mut Rng) -> String {
    let folders: String = (0..rng.usize(1..4)).map(|_| format!("/{}", noun(rng))).collect();
    folders + pick(rng, "  .html .png .js .css .jpg ?page=2&sort=name")
}

pub fn ip(rng: &mut Rng) -> String {
    format!("{}.{}.{}.{}", rng.u8(1..), rng.u8(..), rng.u8(..), rng.u8(1..))
}

pub fn uuid(rng: &mut Rng) -> String {
    [8, 4, 4, 4, 12].map(|length| letters(rng, "0123456789abcdef", length)).join("-")
}

pub fn date(rng: &mut Rng) -> String {
    format!("{}-{:02}-{:02}", rng.u16(1990..2030), rng.u8(1..=12), rng.u8(1..=28))
}

fn time(rng: &mut Rng) -> String {
    format!("{:02}:{:02}:{:02}", rng.u8(..24), rng.u8(..60), rng.u8(..60))
}

fn mail_line(rng: &mut Rng) -> String {
    let item = match rng.u8(..20) {
        0 => email(rng),
        1 => url(rng),
        2 => date(rng),
        3 => format!("${}.{:02}", rng.u16(1..5000), rng.u8(..100)),
        4 => format!("({}) 555-{:04}", rng.u16(200..999), rng.u16(..10_000)),
        5 => rng.u32(..10_000_000).to_string(),
        _ => noun(rng).to_owned(),
    };
    format!("{} {item} {}", ENGLISH.sentence(rng), ENGLISH.sentence(rng))
}

fn access_line(rng: &mut Rng) -> String {
    format!(
        "{} - - [{:02}/{}/2024:{} +0000] \"{} {} HTTP/1.1\" {} {} \"{}\" \"{}\"",
        ip(rng),
        rng.u8(1..=28),
        pick(rng, "Jan Feb Mar Oct"),
        time(rng),
        pick(rng, "GET GET GET GET POST PUT"),
        path(rng),
        pick(rng, "200 200 200 200 200 200 304 301 404 500"),
        rng.u32(..90_000),
        if rng.bool() { url(rng) } else { "-".to_owned() },
        ["Mozilla/5.0 (X11; Linux x86_64) Firefox/128.0", "curl/8.5.0"][rng.usize(..2)],
    )
}

fn app_line(rng: &mut Rng) -> String {
    let detail = match rng.u8(..12) {
        0 => format!("request_id={}", uuid(rng)),
        1 => format!("peer={}", ip(rng)),
        2 => format!("user={}", email(rng)),
        3 => "connection timeout".to_owned(),
        4..8 => format!("took {}ms", rng.u16(..3000)),
        _ => format!("{}={}", noun(rng), rng.u16(..)),
    };
    let level = pick(rng, "INFO INFO INFO INFO INFO INFO DEBUG DEBUG DEBUG WARN WARN ERROR");
    let stamp = format!("{}T{}.{:03}Z", date(rng), time(rng), rng.u16(..1000));
    format!("{stamp} {level} [{}::{}] {} {detail}", noun(rng), noun(rng), ENGLISH.sentence(rng))
}

fn csv_line(rng: &mut Rng) -> String {
    let note = match rng.u8(..4) {
        0 => format!("\"{}, \"\"{}\"\"\"", noun(rng), noun(rng)),
        1 => String::new(),
        _ => noun(rng).to_owned(),
    };
    let name = format!("{} {}", capitalized(noun(rng)), capitalized(noun(rng)));
    let price = format!("{}.{:02}", rng.u16(..900), rng.u8(..100));
    [rng.u32(..1_000_000).to_string(), name, email(rng), date(rng), price, note].join(",")
}

fn function(rng: &mut Rng) -> String {
    let name = |rng: &mut Rng| match rng.u8(..3) {
        0 => format!("{}_{}", noun(rng), noun(rng)),
        1 => format!("{}{}", noun(rng), capitalized(noun(rng))),
        _ => pick(rng, "i n len value self.items result buffer").to_owned(),
    };
    let mut code = format!("/* {} */\n", ENGLISH.sentence(rng));
    code += &format!("fn {}(n: usize) -> {} {{\n", noun(rng), capitalized(noun(rng)));
    for _ in 0..rng.usize(2..12) {
        let (a, b, word) = (name(rng), name(rng), noun(rng));
        code += &match rng.u8(..40) {
            0 => format!("    // {}: {word} {a} \n", pick(rng, "NOTE SAFETY")),
            1..5 => format!("    // {}\n", ENGLISH.sentence(rng)),
            5..10 => format!("    log(\"{word} \\\"{{}}\\\"\\n\", {a});\n"),
            10..18 => format!("    if {a} > {} {{\n        return {b};\n    }}\n", rng.u8(..)),
            18..21 => format!("    {a} = {b} * {:.3} + 0x{:X};\n", rng.f32(), rng.u16(..)),
            _ => format!("    let {word} = {a}.{}(&{b})?;\n", noun(rng)),
        };
    }
    code + "}\n"
}

fn html_line(rng: &mut Rng) -> String {
    let (class, text) = (noun(rng), ENGLISH.sentence(rng));
    match rng.u8(..4) {
        0 => format!("<li><a class=\"{class}\" href=\"{}\">{}</a></li>", url(rng), noun(rng)),
        1 => format!("<div style=\"color: #{:06x}\">{text}</div>", rng.u32(..1 << 24)),
        _ => format!("<p class=\"{class}\">{text} <b>{}</b> &amp; more</p>", noun(rng)),
    }
}
