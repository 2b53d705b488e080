//! One regex, used from many places at once.

use std::cell::OnceCell;
use std::sync::{Barrier, mpsc};
use std::{panic, thread};

use rxmatch::{Captures, Regex};

const PATTERN: &str = r"(?<key>\w+)=(\d+)";

#[test]
fn sixty_four_threads_outlive_a_panicking_replacer() {
    const THREADS: usize = 64;
    let (regex, start) = (Regex::new(PATTERN).unwrap(), Barrier::new(THREADS));
    let work = |id: usize| {
        let text = format!("ключ{id}={id}, ").repeat(50);
        let expected = format!("{id}:ключ{id}, ").repeat(50);
        let swap = |groups: &Captures| format!("{}:{}", &groups[2], &groups["key"]);
        start.wait();
        let heap = allocation_counter::measure(|| {
            for round in 0..40 {
                if id == 7 && round % 2 == 0 {
                    let fail = |_: &Captures| -> String { panic::resume_unwind(Box::new(())) };
                    assert!(panic::catch_unwind(|| regex.replace_all(&text, fail)).is_err());
                }
                assert_eq!(regex.replace_all(&text, swap), expected);
            }
        });
        assert!(heap.bytes_max < 256 << 10, "thread {id} took {} bytes", heap.bytes_max);
    };
    thread::scope(|scope| {
        for id in 0..THREADS {
            scope.spawn(move || work(id));
        }
    });
}

#[test]
fn threads_that_come_and_go_do_not_pile_up_caches() {
    let regex = Regex::new(PATTERN).unwrap();
    let search = || allocation_counter::measure(|| assert!(regex.is_match("a=1"))).bytes_current;
    let kept = (0..1000).map(|_| thread::scope(|scope| scope.spawn(search).join().unwrap()));
    let kept: Vec<i64> = kept.collect();
    assert!(kept[500..].iter().sum::<i64>() < 20 * kept[0], "{kept:?}");
}

#[test]
fn a_replacer_can_search_with_the_same_regex() {
    let regex = Regex::new(r"\((\w*)\)|\w").unwrap();
    let count = |groups: &Captures| {
        regex.find_iter(groups.get(1).map_or("", |it| it.as_str())).count().to_string()
    };
    assert_eq!(regex.replace_all("(abc) d (ef)", count), "3 0 2");
}

#[test]
fn iterators_can_interleave_and_change_threads() {
    let regex = Regex::new(r"\w+(?=.*!)").unwrap();
    let (mut first, mut second) = (regex.find_iter("a bb c!"), regex.find_iter("dd e! f"));
    let pair = [first.next(), second.next()].map(|found| found.unwrap().as_str());
    assert_eq!(pair, ["a", "dd"]);
    thread::scope(|scope| {
        scope.spawn(move || assert!(first.map(|it| it.as_str()).eq(["bb", "c"])));
        assert!(second.map(|it| it.as_str()).eq(["e"]));
        assert!(!regex.is_match("g"));
    });
}

/// Nothing that is worked out about one text may be taken for another at the same address.
#[test]
fn a_reused_buffer_is_a_new_text() {
    let regex = Regex::new("a(?=.*z)").unwrap();
    let mut buffer = "a".repeat(500) + "z";
    assert_eq!(regex.find_iter(&buffer).count(), 500);
    buffer.replace_range(500.., "y");
    assert!(!regex.is_match(&buffer));
}

#[test]
fn many_iterators_can_be_alive_at_once() {
    let regex = Regex::new(r"\w+").unwrap();
    let texts: Vec<String> = (0..200).map(|number| format!("a {number}")).collect();
    let mut iterators: Vec<_> = texts.iter().map(|text| regex.find_iter(text)).collect();
    iterators.iter_mut().for_each(|matches| assert_eq!(matches.next().unwrap().as_str(), "a"));
    for (number, mut matches) in iterators.into_iter().enumerate() {
        assert_eq!(matches.next().unwrap().as_str(), number.to_string());
    }
}

#[test]
fn a_thread_can_search_while_it_ends() {
    struct Farewell(Regex, mpsc::Sender<bool>);
    impl Drop for Farewell {
        fn drop(&mut self) {
            self.1.send(self.0.is_match("a=1")).unwrap();
        }
    }
    thread_local!(static FAREWELL: OnceCell<Farewell> = const { OnceCell::new() });
    let (regex, (sender, receiver)) = (Regex::new(PATTERN).unwrap(), mpsc::channel());
    thread::spawn(move || {
        FAREWELL.with(|it| it.get_or_init(|| Farewell(regex, sender)).0.is_match("b=2"))
    });
    assert_eq!(receiver.recv(), Ok(true));
}

#[test]
fn a_search_beside_many_live_iterators_allocates_nothing() {
    let regex = Regex::new(PATTERN).unwrap();
    let iterators: Vec<_> = (0..20).map(|_| regex.find_iter("a=1")).collect();
    let search = || assert!(regex.is_match("b=2"));
    search();
    assert_eq!(allocation_counter::measure(search).count_total, 0);
    drop(iterators);
}

/// Such a destructor runs after those of Rust's thread-locals.
#[cfg(target_os = "linux")]
#[test]
fn threads_that_first_search_in_a_key_destructor_do_not_pile_up_caches() {
    use std::sync::{LazyLock, Mutex};

    static REGEX: LazyLock<Regex> = LazyLock::new(|| Regex::new(PATTERN).unwrap());
    static KEPT: Mutex<Vec<i64>> = Mutex::new(Vec::new());
    extern "C" fn search(_: *mut libc::c_void) {
        let heap = allocation_counter::measure(|| assert!(REGEX.is_match("a=1")));
        KEPT.lock().unwrap().push(heap.bytes_current);
    }
    let mut key = 0;
    // SAFETY: the key is written to a live variable, and its value is never read through.
    assert_eq!(unsafe { libc::pthread_key_create(&mut key, Some(search)) }, 0);
    for _ in 0..600 {
        // SAFETY: as above.
        let set = move || unsafe { libc::pthread_setspecific(key, std::ptr::dangling()) };
        assert_eq!(thread::spawn(set).join().unwrap(), 0);
    }
    let kept = KEPT.lock().unwrap();
    assert_eq!(kept.len(), 600);
    assert!(kept[300..].iter().filter(|&&bytes| bytes > 0).count() < 60, "{kept:?}");
}
