//! Runs and merges studies.
//!
//! The harness runs on a thread of its own, and sends [`Message`]s to the thread that called
//! [`run`]. Only that thread may see Ctrl-C, have a large stack or be followed by a debugger, so it
//! also calls the solver functions, unless worker processes do.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use nvep_harness::external::{Argument, External, Observation, Reply, Request, RunCells};
use nvep_harness::{Event, Experiment, RunOptions, Shard};
use nvep_problem::Error;
use nvep_report::sample_size_warnings;
use pyo3::prelude::*;

use crate::errors::{OrRaise, warn};
use crate::experiment::Source;
use crate::fleet::Fleet;
use crate::interrupt::Interrupt;

const SIGNAL_CHECK_INTERVAL: Duration = Duration::from_millis(50);

/// The fields of `nvep._study._Job`.
#[derive(FromPyObject)]
struct Job {
    experiment: Source,
    encoding: Option<String>,
    threads: usize,
    shard: Option<String>,
    fresh: Fresh,
    verify: bool,
    solvers: Vec<Solver>,
    uses_workers: bool,
    interrupt: Interrupt,
}

/// Which stored runs to discard.
#[derive(FromPyObject)]
enum Fresh {
    All(bool),
    Solvers(Vec<String>),
}

impl Job {
    fn shard(&self) -> PyResult<Option<Shard>> {
        self.shard.as_deref().map(str::parse).transpose().or_raise()
    }

    fn options(&self) -> PyResult<RunOptions> {
        let options = RunOptions::default().threads(self.threads).verify(self.verify);
        let options = match &self.fresh {
            Fresh::All(is_fresh) => options.fresh(*is_fresh),
            Fresh::Solvers(labels) => labels.iter().fold(options, RunOptions::fresh_solver),
        };
        let options = options.interrupt(self.interrupt.flag.clone());
        Ok(self.shard()?.into_iter().fold(options, RunOptions::shard))
    }
}

/// `nvep._study._Solver`.
#[derive(FromPyObject)]
struct Solver {
    name: String,
    signature: Signature,
    code_version: String,
    versions: BTreeMap<String, String>,
}

/// `nvep._functions.Signature`.
#[derive(FromPyObject)]
struct Signature {
    arguments: Vec<PythonArgument>,
    takes_others: bool,
}

/// `nvep._functions.Argument`.
#[derive(FromPyObject)]
struct PythonArgument {
    name: String,
    is_required: bool,
    default_json: Option<String>,
}

/// `nvep._runner.Reply`.
#[derive(FromPyObject)]
struct PythonReply {
    cells: String,
    seconds: f64,
    seconds_to_start: f64,
    first_run_pause: f64,
    changed_attributes: Vec<String>,
    process_was_busy: bool,
    uncounted_evaluations: u64,
    read_fleet: bool,
}

/// What the harness's threads send to the calling thread.
enum Message {
    Note(String),
    /// A call that must be made on the calling thread.
    Call(Box<dyn FnOnce() + Send>),
}

/// The current stage of the harness: the name of its items, and how many of them are done.
#[derive(Clone, Copy, Default)]
struct Stage {
    items: &'static str,
    done: usize,
    total: usize,
}

/// Reads the job's experiment, whose functions will be called through `calling_thread`.
fn open(
    job: &Job,
    python_job: &Bound<'_, PyAny>,
    calling_thread: &Sender<Message>,
) -> PyResult<Experiment> {
    let external = |solver| external(solver, job, python_job, calling_thread.clone());
    let externals: Vec<External> = job.solvers.iter().map(external).collect();
    let py = python_job.py();
    let experiment =
        py.detach(|| job.experiment.open(job.encoding.as_deref(), &externals)).or_raise()?;
    warn(py, experiment.notes())?;
    Ok(experiment)
}

/// Checks the experiment, and returns its number of runs and its description.
#[pyfunction]
pub(crate) fn dry_run(
    python_job: &Bound<'_, PyAny>,
    out: Option<PathBuf>,
) -> PyResult<(usize, String)> {
    let job = python_job.extract::<Job>()?;
    let (experiment, shard) = (open(&job, python_job, &mpsc::channel().0)?, job.shard()?);
    warn(python_job.py(), sample_size_warnings(&experiment))?;
    if let Some(out) = out {
        with_notes(python_job.py(), job.options()?, |options| {
            nvep_harness::dry_run(&experiment, &out, options)
        })?;
    }
    let runs = shard.map_or(experiment.runs(), |shard| shard.share_of(experiment.runs()));
    Ok((runs, experiment.describe(shard)))
}

/// Returns how many runs were computed, and how many were stored already.
#[pyfunction]
pub(crate) fn run(python_job: &Bound<'_, PyAny>, out: PathBuf) -> PyResult<(usize, usize)> {
    let (py, job) = (python_job.py(), python_job.extract::<Job>()?);
    let (sender, messages) = mpsc::channel();
    let experiment = open(&job, python_job, &sender)?;

    let stage = Arc::new(Mutex::new(Stage::default()));
    let options = job.options()?.on_event({
        let stage = stage.clone();
        move |event| {
            let mut stage = stage.lock().unwrap_or_else(PoisonError::into_inner);
            match event {
                Event::Note(note) => drop(sender.send(Message::Note(note.to_owned()))),
                Event::Stage(items, total) => *stage = Stage { items, done: 0, total },
                Event::Step => stage.done += 1,
                _ => {}
            }
        }
    });
    // A solver function may change the working directory.
    let out = std::path::absolute(&out).unwrap_or(out);
    let progress = python_job.getattr("progress")?;
    let harness = std::thread::spawn(move || nvep_harness::run(&experiment, out, &options));
    serve(messages, python_job, &job.interrupt, &progress, &stage);
    let summary =
        py.detach(|| harness.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    job.interrupt.reraise()?;
    summary.map(|summary| (summary.computed, summary.reused)).or_raise()
}

/// Handles messages and signals, and shows progress. It returns when the harness has ended, and so
/// has dropped every sender.
fn serve(
    mut messages: Receiver<Message>,
    python_job: &Bound<'_, PyAny>,
    interrupt: &Interrupt,
    progress: &Bound<'_, PyAny>,
    stage: &Mutex<Stage>,
) {
    let py = python_job.py();
    loop {
        let messages = &mut messages;
        let message = py.detach(move || messages.recv_timeout(SIGNAL_CHECK_INTERVAL));
        let Stage { items, done, total } = *stage.lock().unwrap_or_else(PoisonError::into_inner);
        interrupt.catch(progress.call_method1("update", (items, done, total)));
        match message {
            Ok(Message::Note(note)) => {
                interrupt.catch(progress.call_method0("clear").and_then(|_| warn(py, [note])));
            }
            Ok(Message::Call(call)) => call(),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
        interrupt.catch(py.check_signals());
        if interrupt.is_set() {
            interrupt.catch(python_job.call_method0("stop"));
        }
    }
}

/// The harness's view of a solver function.
fn external(
    solver: &Solver,
    job: &Job,
    python_job: &Bound<'_, PyAny>,
    calling_thread: Sender<Message>,
) -> External {
    let (uses_workers, interrupt) = (job.uses_workers, job.interrupt.clone());
    let (python_job, versions) = (Arc::new(python_job.clone().unbind()), solver.versions.clone());
    let compute = move |Request { instance, fleet, entry, run, seed }: Request<'_>| {
        let entry_json = serde_json::to_string(entry).map_err(Error::failure)?;
        let arguments = (Fleet::from(fleet.clone()), instance.to_owned(), entry_json, run, seed);
        let (python_job, interrupt, versions) =
            (python_job.clone(), interrupt.clone(), versions.clone());
        let (sender, reply) = mpsc::channel();
        let call = move || {
            if !interrupt.is_set() {
                Python::attach(|py| {
                    let result = python_job.bind(py).call_method1("compute", arguments);
                    let reply = result.and_then(|reply| to_reply(&reply, versions));
                    let _ = sender.send(interrupt.catch(reply));
                });
            }
        };
        if uses_workers {
            call();
        } else {
            let _ = calling_thread.send(Message::Call(Box::new(call)));
        }
        reply.recv().ok().flatten().ok_or_else(|| Error::failure("the solver function failed"))
    };
    let argument = |argument: &PythonArgument| Argument {
        name: argument.name.clone(),
        is_required: argument.is_required,
        default: argument.default_json.as_ref().and_then(|json| serde_json::from_str(json).ok()),
    };
    External {
        name: solver.name.clone(),
        arguments: solver.signature.arguments.iter().map(argument).collect(),
        takes_others: solver.signature.takes_others,
        code_version: solver.code_version.clone(),
        runs_alone: !uses_workers,
        compute: Arc::new(compute),
    }
}

fn to_reply(reply: &Bound<'_, PyAny>, versions: BTreeMap<String, String>) -> PyResult<Reply> {
    let reply: PythonReply = reply.extract()?;
    let observation = Observation {
        seconds: reply.seconds,
        seconds_to_start: reply.seconds_to_start,
        first_run_pause: reply.first_run_pause,
        changed_attributes: reply.changed_attributes,
        process_was_busy: reply.process_was_busy,
        uncounted_evaluations: reply.uncounted_evaluations,
        read_fleet: reply.read_fleet,
        versions,
    };
    Ok(Reply { cells: RunCells(reply.cells), observation })
}

#[pyfunction]
pub(crate) fn merge(
    py: Python<'_>,
    parts: Vec<PathBuf>,
    out: PathBuf,
    fresh: bool,
) -> PyResult<usize> {
    let options = RunOptions::default().fresh(fresh);
    with_notes(py, options, |options| nvep_harness::merge_with(&parts, out, options))
}

/// Calls `work`, and then warns of the notes that it has given.
fn with_notes<T: Send>(
    py: Python<'_>,
    options: RunOptions,
    work: impl FnOnce(&RunOptions) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let (sender, notes) = mpsc::channel();
    let options = options.on_event(move |event| {
        if let Event::Note(note) = event {
            let _ = sender.send(note.to_owned());
        }
    });
    let result = py.detach(move || work(&options)).or_raise()?;
    warn(py, notes).map(|()| result)
}
