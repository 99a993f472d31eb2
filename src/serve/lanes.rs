//! Bounds the work in flight, so that endless programs wait for each other and for nobody else.
//!
//! Every question starts in the quick lane. One that is still running after a moment moves to the slow lane
//! or, if that is full, is stopped and starts again there in its turn: an answer depends only on its question.

use std::io;

use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::timeout;

use super::limits::{self, LANE_WIDTH, MAX_QUESTIONS, MAX_WAIT, QUICK};
use super::process::{Launcher, WorkerReply, WorkerRequest};

pub struct Lanes {
    launcher: Launcher,
    admitted: Semaphore,
    quick: Semaphore,
    slow: Semaphore,
}

/// Why a question got no reply.
pub enum NoReply {
    Busy,
    /// Its worker could not start, or ended without an answer.
    Worker(io::Error),
}

impl From<io::Error> for NoReply {
    fn from(error: io::Error) -> NoReply {
        NoReply::Worker(error)
    }
}

impl Lanes {
    pub fn new(launcher: Launcher) -> Lanes {
        let [admitted, quick, slow] = [MAX_QUESTIONS, LANE_WIDTH, LANE_WIDTH].map(Semaphore::new);
        Lanes { launcher, admitted, quick, slow }
    }

    /// A place among the questions that the server holds, to be kept until this one is answered.
    pub fn admit(&self) -> Result<SemaphorePermit<'_>, NoReply> {
        self.admitted.try_acquire().map_err(|_| NoReply::Busy)
    }

    pub async fn ask(&self, question: &WorkerRequest) -> Result<WorkerReply, NoReply> {
        let quick = enter(&self.quick).await?;
        let mut worker = self.launcher.start(question)?;
        if let Ok(reply) = timeout(QUICK, worker.reply()).await {
            return Ok(reply?);
        }
        drop(quick);
        let (_slow, mut worker) = match self.slow.try_acquire() {
            Ok(slow) => (slow, worker),
            Err(_) => {
                drop(worker);
                (enter(&self.slow).await?, self.launcher.start(question)?)
            }
        };
        let reply = timeout(limits::lifetime(&self.launcher.limits), worker.reply()).await;
        Ok(reply.map_err(io::Error::from)??)
    }
}

async fn enter(lane: &Semaphore) -> Result<SemaphorePermit<'_>, NoReply> {
    timeout(MAX_WAIT, lane.acquire()).await.ok().and_then(Result::ok).ok_or(NoReply::Busy)
}
