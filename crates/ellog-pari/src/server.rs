//! The thread that owns PARI, whose state is thread-local and whose interpreter is not reentrant.

use std::{
    cell::Cell,
    collections::HashMap,
    ffi::{CStr, CString, c_char, c_int, c_long, c_ulong, c_void},
    ptr,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicU64, Ordering},
        mpsc::{self, Receiver, RecvTimeoutError, Sender},
    },
    thread,
    time::Duration,
};

use crate::{Error, Value};

const STACK: usize = 8 << 20;
const STACK_LIMIT: usize = 4 << 30;
const THREAD_STACK: usize = 64 << 20;
const POLL: Duration = Duration::from_millis(10);

type Gen = *mut c_void;

unsafe extern "C" {
    fn ellog_pari_start(stack: usize, stack_limit: usize) -> c_int;
    fn ellog_pari_abandon();
    fn ellog_pari_version() -> c_long;
    fn ellog_pari_clock() -> c_ulong;
    fn ellog_pari_interrupt(call: c_ulong);
    fn ellog_pari_call(
        call: c_ulong,
        source: *const c_char,
        closure: *mut Gen,
        object: Gen,
        arguments: *const c_char,
        kept: *mut Gen,
        text: *mut *mut c_char,
    ) -> c_int;
    fn ellog_pari_release(object: Gen);
    fn ellog_pari_free_text(text: *mut c_char);
}

/// A PARI object, such as a number field, kept from one call to the next.
#[derive(Debug)]
pub struct Object(u64);

impl Drop for Object {
    fn drop(&mut self) {
        // If the thread is gone, so is the object.
        let _ = server().send(Message::Release(self.0));
    }
}

pub enum Reply {
    Text(String),
    Kept(Object),
}

impl Reply {
    pub fn value(self) -> Result<Value, Error> {
        match self {
            Self::Text(text) => Value::parse(&text),
            Self::Kept(_) => Err(Error::Shape),
        }
    }

    pub fn object(self) -> Result<Object, Error> {
        match self {
            Self::Kept(object) => Ok(object),
            Self::Text(_) => Err(Error::Shape),
        }
    }
}

#[derive(Clone)]
struct Call {
    number: u64,
    closure: &'static str,
    object: Option<u64>,
    arguments: String,
    keep: bool,
}

/// PARI's clock at the two ends of a call. Each is 0 until then.
#[derive(Default)]
struct Timing {
    started: AtomicU64,
    ended: AtomicU64,
}

impl Timing {
    fn elapsed(&self) -> Duration {
        Duration::from_nanos(match (self.started.load(Ordering::Acquire), self.ended.load(Ordering::Acquire)) {
            (0, _) => 0,
            (started, 0) => clock().saturating_sub(started),
            (started, ended) => ended - started,
        })
    }
}

thread_local! {
    static SPENT: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

enum Message {
    Call(Call, Arc<Timing>, Sender<Result<Reply, Error>>),
    Release(u64),
}

fn server() -> &'static Sender<Message> {
    static SERVER: OnceLock<Sender<Message>> = OnceLock::new();
    SERVER.get_or_init(|| {
        let (sender, receiver) = mpsc::channel();
        start(receiver, Vec::new());
        sender
    })
}

pub fn request(
    closure: &'static str,
    object: Option<&Object>,
    arguments: &[Value],
    keep: bool,
    stop: &dyn Fn() -> bool,
) -> Result<Reply, Error> {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    let number = NEXT.fetch_add(1, Ordering::Relaxed);
    let call = Call {
        number,
        closure,
        object: object.map(|object| object.0),
        arguments: Value::List(arguments.to_vec()).to_string(),
        keep,
    };
    let gone = || Error::Failed("its thread is not running".into());
    let (sender, receiver) = mpsc::channel();
    let (timing, spent_before) = (Arc::new(Timing::default()), SPENT.get());
    server().send(Message::Call(call, timing.clone(), sender)).map_err(|_| gone())?;
    let mut stopped = false;
    loop {
        let received = receiver.recv_timeout(POLL);
        SPENT.set(spent_before + timing.elapsed());
        match received {
            Ok(_) if stopped => return Err(Error::Interrupted),
            Ok(reply) => return reply,
            Err(RecvTimeoutError::Disconnected) => return Err(gone()),
            Err(RecvTimeoutError::Timeout) => stopped = stopped || stop(),
        }
        if stopped {
            // SAFETY: it only uses atomics, and signals the thread if that is running this call.
            unsafe { ellog_pari_interrupt(number) };
        }
    }
}

/// The CPU time that PARI has spent on the calls from this thread, the one in progress included.
///
/// Unlike wall time, it does not grow while the process is paused or waits for a core.
pub fn time_spent() -> Duration {
    SPENT.get()
}

/// The version of the PARI that is running, such as `2.15.2`.
pub fn version() -> String {
    // SAFETY: it reads a constant.
    let code = unsafe { ellog_pari_version() };
    format!("{}.{}.{}", code >> 16, code >> 8 & 255, code & 255)
}

fn clock() -> u64 {
    // SAFETY: it only reads a clock. Callers know that PARI's thread has started.
    unsafe { ellog_pari_clock() }
}

/// Starts PARI on a new thread. `recipes` are the calls that made the objects of an earlier one.
///
/// A failure to start drops the receiver, which each request then reports.
fn start(messages: Receiver<Message>, recipes: Vec<Call>) {
    let _ = thread::Builder::new().name("pari".into()).stack_size(THREAD_STACK).spawn(|| serve(messages, recipes));
}

fn serve(messages: Receiver<Message>, recipes: Vec<Call>) {
    // SAFETY: no other thread uses PARI now, and all calls until `ellog_pari_abandon` are on this one.
    if unsafe { ellog_pari_start(STACK, STACK_LIMIT) } == 0 {
        return refuse_all(messages, "its table of primes is shorter than its factorlimit, so it could factor wrongly");
    }
    let objects = recipes.into_iter().map(|call| (call.number, (call, ptr::null_mut()))).collect();
    let mut session = Session { closures: HashMap::new(), objects };
    while let Ok(message) = messages.recv() {
        let (call, timing, sender) = match message {
            Message::Call(call, timing, sender) => (call, timing, sender),
            Message::Release(number) => {
                session.release(number);
                continue;
            }
        };
        timing.started.store(clock(), Ordering::Release);
        let reply = session.answer(call);
        timing.ended.store(clock(), Ordering::Release);
        let was_interrupted = matches!(reply, Err(Error::Interrupted));
        drop(sender.send(reply));
        // An interrupt can strike in the middle of an update of PARI's caches, so none of them is kept.
        if was_interrupted {
            let recipes = session.objects.into_values().map(|(call, _)| call).collect();
            // SAFETY: between calls, and every pointer into PARI has just been dropped.
            unsafe { ellog_pari_abandon() };
            return start(messages, recipes);
        }
    }
}

fn refuse_all(messages: Receiver<Message>, reason: &str) {
    for message in messages {
        if let Message::Call(_, _, sender) = message {
            drop(sender.send(Err(Error::Failed(reason.into()))));
        }
    }
}

/// What PARI holds for us.
struct Session {
    closures: HashMap<&'static str, Gen>,
    /// Each object with the call that makes it. It is null from a restart until it is made again.
    objects: HashMap<u64, (Call, Gen)>,
}

impl Session {
    fn release(&mut self, number: u64) {
        if let Some((_, object)) = self.objects.remove(&number).filter(|(_, object)| !object.is_null()) {
            // SAFETY: a clone made by the shim, of which this was the only record.
            unsafe { ellog_pari_release(object) };
        }
    }

    fn answer(&mut self, call: Call) -> Result<Reply, Error> {
        let object = call.object.map_or(Ok(ptr::null_mut()), |number| self.object(number, call.number))?;
        let (kept, text) = self.run(&call, object, call.number)?;
        if !call.keep {
            return Ok(Reply::Text(text));
        }
        let number = call.number;
        self.objects.insert(number, (call, kept));
        Ok(Reply::Kept(Object(number)))
    }

    /// The object with this number, made again if a restart has taken it. Calls repeat exactly.
    fn object(&mut self, number: u64, running: u64) -> Result<Gen, Error> {
        let (call, mut object) = self.objects.get(&number).cloned().ok_or(Error::Shape)?;
        if object.is_null() {
            object = self.run(&call, ptr::null_mut(), running)?.0;
            self.objects.insert(number, (call, object));
        }
        Ok(object)
    }

    /// The object that the call keeps, or else its text. An interrupt of call `running` ends it.
    fn run(&mut self, call: &Call, object: Gen, running: u64) -> Result<(Gen, String), Error> {
        let closure = self.closures.entry(call.closure).or_insert(ptr::null_mut());
        let source = if closure.is_null() { on_one_line(call.closure) } else { String::new() };
        let source = CString::new(source).map_err(|_| Error::Shape)?;
        let arguments = CString::new(call.arguments.as_str()).map_err(|_| Error::Shape)?;
        let (mut kept, mut text) = (ptr::null_mut(), ptr::null_mut());
        let keep = if call.keep { &raw mut kept } else { ptr::null_mut() };
        // SAFETY: the strings outlive the call, the objects are live clones, and the shim catches
        // every longjmp.
        let outcome =
            unsafe { ellog_pari_call(running, source.as_ptr(), closure, object, arguments.as_ptr(), keep, &mut text) };
        let mut output = String::new();
        if !text.is_null() {
            // SAFETY: the shim has set `text` to a string that is ours to free.
            unsafe {
                output = CStr::from_ptr(text).to_string_lossy().into_owned();
                ellog_pari_free_text(text);
            }
        }
        match outcome {
            0 => Ok((kept, output)),
            1 => Err(Error::Failed(output.lines().next().unwrap_or_default().chars().take(200).collect())),
            _ => Err(Error::Interrupted),
        }
    }
}

/// GP source without its comments and line breaks, since a line break ends an expression.
fn on_one_line(source: &str) -> String {
    source.lines().map(|line| line.split_once(r"\\").map_or(line, |(code, _)| code)).collect::<Vec<_>>().join(" ")
}
