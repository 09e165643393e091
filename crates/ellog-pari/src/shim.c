/* All that touches PARI. Errors and interrupts unwind by longjmp, which ends here, in C. */
#include <pari/pari.h>
#include <pari/paripriv.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <time.h>
#ifdef __APPLE__
#include <mach/mach.h>
#endif

#if PARI_VERSION_CODE < PARI_VERSION(2, 15, 0)
#error "ellog needs PARI 2.15 or later. Run scripts/setup, which can take one from conda-forge."
#endif

/* Ignored by default and rarely used, so a host program is unlikely to want it. */
#define INTERRUPT SIGURG

#define SMALLEST_STACK 1024

/* The table of primes must reach `factorlimit`. After dividing out a prime of `addprimes`, PARI 2.17 trusts the
 * cofactor to have no prime below that limit, though it has tried only those of the table. With a shorter table it
 * took the square of 92399 for a prime. PARI 2.15 has no `factorlimit` and is safe, and a short table is quicker to
 * make. */
#define PRIME_TABLE_LIMIT (PARI_VERSION_CODE >= PARI_VERSION(2, 16, 0) ? 1 << 20 : 1 << 16)

static GEN first_block;
static pthread_t owner;

/* The CPU clock of PARI's thread. macOS has no such clock, but its kernel reports the times of a thread. */
#ifdef __APPLE__
static _Atomic thread_act_t owner_clock;

static void find_clock(pthread_t thread) { owner_clock = pthread_mach_thread_np(thread); }

static unsigned long read_clock(void) {
  thread_basic_info_data_t times;
  mach_msg_type_number_t count = THREAD_BASIC_INFO_COUNT;
  if (thread_info(owner_clock, THREAD_BASIC_INFO, (thread_info_t)&times, &count) != KERN_SUCCESS) return 0;
  unsigned long seconds = times.user_time.seconds + times.system_time.seconds;
  return seconds * 1000000000UL + (times.user_time.microseconds + times.system_time.microseconds) * 1000UL;
}
#else
static _Atomic clockid_t owner_clock;

static void find_clock(pthread_t thread) {
  clockid_t clock;
  pthread_getcpuclockid(thread, &clock);
  owner_clock = clock;
}

static unsigned long read_clock(void) {
  struct timespec now = {0, 0};
  clock_gettime(owner_clock, &now);
  return now.tv_sec * 1000000000UL + now.tv_nsec;
}
#endif

static _Atomic unsigned long running, doomed; /* numbers of calls; 0 is none */
static volatile sig_atomic_t interrupted;
static jmp_buf *outermost;

static void put_char(char c) {}
static void put_string(const char *s) {}
static void flush(void) {}
static PariOUT silence = {put_char, put_string, flush};

static void on_interrupt(int signal_number) {
  if (!pthread_equal(pthread_self(), owner)) return;
  /* PARI blocks interrupts while it allocates. The caller then sends another. */
  if (!running || running != doomed || PARI_SIGINT_block) return;
  running = 0;
  interrupted = 1;
  /* Straight to the outermost handler, so that no closure catches the interrupt and goes on. */
  longjmp(*outermost, 1);
}

/* The library that is running is asked, since it need not be the one whose headers were read. */
static int table_reaches_factor_limit(void) {
  if (!pari_is_default("factorlimit")) return 1;
  GEN limit = default0("factorlimit", NULL);
  return typ(limit) == t_INT && cmpiu(limit, unextprime(maxprime() + 1)) < 0;
}

/* Returns 1, or 0 if PARI's factorisations could not be trusted. */
int ellog_pari_start(size_t stack, size_t stack_limit) {
  struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_NODEFER | SA_RESTART};
  pari_init_opts(stack, PRIME_TABLE_LIMIT, INIT_DFTm | INIT_noIMTm | INIT_noINTGMPm);
  pariOut = pariErr = &silence;
  paristack_setsize(stack, stack_limit);
  pari_mt_nbthreads = 1;
  DEBUGMEM = 0;
  factor_proven = 1;
  first_block = newblock(1);
  owner = pthread_self();
  find_clock(owner);
  sigaction(INTERRUPT, &action, NULL);
  return table_reaches_factor_limit();
}

/* Frees PARI's stack and heap after an interrupt. This thread must not use PARI again.
 *
 * `pari_close` would not do: the interrupt can strike while a block is being entered into PARI's search tree,
 * which is then broken. The chain from each block to the next is whole at every moment. */
void ellog_pari_abandon(void) {
  for (GEN block = first_block, next; block; block = next) {
    next = bl_next(block);
    pari_free(bl_base(block));
  }
  paristack_setsize(SMALLEST_STACK, 0);
}

/* The version of the library that is running, as major << 16 | minor << 8 | patch. Any thread may ask. */
long ellog_pari_version(void) { return paricfg_version_code; }

/* The CPU time of PARI's thread, in nanoseconds. Any thread may ask, once a call has begun. */
unsigned long ellog_pari_clock(void) { return read_clock(); }

/* Any thread may call this. */
void ellog_pari_interrupt(unsigned long call) {
  doomed = call;
  if (running == call) pthread_kill(owner, INTERRUPT);
}

/* Applies the closure `source`, compiled into `*closure` on first use, to `object` (if any) and
 * the entries of the vector `arguments`. The result goes to `*kept` if that is given, and else to
 * `*text`. Returns 0, or 1 with a message in `*text`, or 2 after an interrupt. */
int ellog_pari_call(unsigned long call, const char *source, GEN *closure, GEN object,
                    const char *arguments, GEN *kept, char **text) {
  volatile int failed = 0;
  struct pari_evalstate state;
  evalstate_save(&state);
  pari_CATCH(CATCH_ALL) {
    running = 0;
    if (!interrupted) *text = pari_err2str(pari_err_last());
    failed = 1;
  }
  pari_TRY {
    GEN list, result;
    outermost = iferr_env;
    if (!*closure) *closure = gclone(gp_read_str(source));
    list = gp_read_str(arguments);
    if (object) list = shallowconcat(mkvec(object), list);
    /* The same call gives the same result, whatever came before it. */
    setrand(gen_1);
    running = call;
    result = closure_callgenvec(*closure, list);
    running = 0;
    if (kept) *kept = gclone(result);
    else *text = GENtostr(result);
  }
  pari_ENDCATCH;
  if (interrupted) {
    interrupted = 0;
    return 2;
  }
  if (failed) evalstate_restore(&state);
  set_avma(pari_mainstack->top);
  if (pari_mainstack->size > pari_mainstack->rsize) parivstack_reset();
  return failed;
}

void ellog_pari_release(GEN object) { gunclone_deep(object); }
void ellog_pari_free_text(char *text) { pari_free(text); }
