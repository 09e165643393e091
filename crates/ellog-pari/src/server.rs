//! The thread that owns PARI, whose state is thread-local and whose interpreter is not reentrant.

use std::{
    collections::HashMap,
    ffi::{CStr, CString, c_char, c_int, c_ulong, c_void},
    ptr,
    sync::{
        OnceLock,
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
    fn ellog_pari_start(stack: usize, stack_limit: usize);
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

struct Call {
    number: u64,
    closure: &'static str,
    object: Option<u64>,
    arguments: String,
    keep: bool,
}

enum Message {
    Call(Call, Sender<Result<Reply, Error>>),
    Release(u64),
}

fn server() -> &'static Sender<Message> {
    static SERVER: OnceLock<Sender<Message>> = OnceLock::new();
    SERVER.get_or_init(|| {
        let (sender, receiver) = mpsc::channel();
        // A failure to start drops the receiver, which each request then reports.
        let _ = thread::Builder::new().name("pari".into()).stack_size(THREAD_STACK).spawn(move || serve(receiver));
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
    server().send(Message::Call(call, sender)).map_err(|_| gone())?;
    let mut stopped = false;
    loop {
        match receiver.recv_timeout(POLL) {
            // A closure may have caught the interrupt and gone on, so its result is not used.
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

fn serve(messages: Receiver<Message>) {
    // SAFETY: runs once, and all later calls are on this thread.
    unsafe { ellog_pari_start(STACK, STACK_LIMIT) };
    let mut closures = HashMap::new();
    let mut objects = HashMap::new();
    for message in messages {
        match message {
            Message::Call(call, sender) => drop(sender.send(run(call, &mut closures, &mut objects))),
            Message::Release(number) => {
                if let Some(object) = objects.remove(&number) {
                    // SAFETY: a clone made by the shim, of which this was the only record.
                    unsafe { ellog_pari_release(object) };
                }
            }
        }
    }
}

fn run(call: Call, closures: &mut HashMap<&'static str, Gen>, objects: &mut HashMap<u64, Gen>) -> Result<Reply, Error> {
    // GP ends an expression at a line break.
    let source = CString::new(call.closure.replace('\n', " ")).map_err(|_| Error::Shape)?;
    let arguments = CString::new(call.arguments).map_err(|_| Error::Shape)?;
    let closure = closures.entry(call.closure).or_insert(ptr::null_mut());
    let object = call.object.and_then(|number| objects.get(&number).copied()).unwrap_or(ptr::null_mut());
    let (mut kept, mut text) = (ptr::null_mut(), ptr::null_mut());
    let keep = if call.keep { &raw mut kept } else { ptr::null_mut() };
    // SAFETY: the strings outlive the call, the objects are live clones, and the shim catches
    // every longjmp.
    let failed =
        unsafe { ellog_pari_call(call.number, source.as_ptr(), closure, object, arguments.as_ptr(), keep, &mut text) }
            != 0;
    if call.keep && !failed {
        objects.insert(call.number, kept);
        return Ok(Reply::Kept(Object(call.number)));
    }
    // SAFETY: in every other case the shim has set `text` to a string that is ours to free.
    let output = unsafe {
        let output = CStr::from_ptr(text).to_string_lossy().into_owned();
        ellog_pari_free_text(text);
        output
    };
    match failed {
        true => Err(Error::Failed(output.lines().next().unwrap_or_default().chars().take(200).collect())),
        false => Ok(Reply::Text(output)),
    }
}
