//! The rows of a job that a request selects, read a piece at a time.

use std::sync::Arc;

use futures_util::{Stream, TryStreamExt, stream};

use super::capacity::Weight;
use super::jobs::CURSOR;
use super::service::App;
use crate::budget::Reservation;
use crate::jobs::listing::check_readable;
use crate::problem::{Problem, Result};
use crate::report::columns::Measured;
use crate::report::row::Row;
use crate::request::Params;
use crate::selection::{self, Selection};
use crate::store::{Job, StoredRow};

/// The rows in each piece. No transaction stays open between pieces.
const PIECE: usize = 500;
/// How many pieces a selection reads or examines at once.
const PIECES_AT_ONCE: usize = 3;
/// An upper bound on the bytes of one stored row.
const ROW_BYTES: usize = 4 << 10;

pub struct JobRows {
    app: App,
    pub job: Job,
    pub measured: Measured,
    /// A sentence that says which rows are left out.
    pub caption: Option<String>,
    /// The positions of the selected rows, in order. `None` stands for all the rows, in the job's own order.
    order: Option<Vec<i64>>,
    pub reservation: Reservation,
}

/// Some rows, and the cursor of those that follow them.
pub type Page = (Vec<StoredRow>, Option<i64>);

impl JobRows {
    /// Selects the rows of the job `id` that `params` ask for. The reservation has `more` bytes for the caller.
    pub async fn select(app: &App, id: &str, params: &Params, more: usize) -> Result<Self> {
        let job = app.jobs.get(id).await?;
        check_readable(&job, params)?;
        // A damaged first row must not hide the others.
        let first = app.jobs.rows(&job, 0, 2).await?.iter().find_map(|row| parse(row).ok());
        let measured = first.as_ref().map(Measured::of);
        let selection = Selection::parse(params, measured.unwrap_or(Measured::EVERYTHING))?;
        let count = if selection::is_asked(params) { Some(app.jobs.row_count(&job).await?) } else { None };
        let memory = |count: usize| {
            count * selection.bytes_per_row() + count.min((PIECES_AT_ONCE + 1) * PIECE) * ROW_BYTES
        };
        let reservation = app.capacity.reserve(more + count.map_or(0, memory)).await?;
        let (measured, caption) = (measured.unwrap_or_default(), selection.caption());
        let all = Self { app: app.clone(), job, measured, caption, order: None, reservation };
        let Some(count) = count else { return Ok(all) };
        let order = all.ordered(Arc::new(selection), count).await?;
        all.reservation.shrink_to(more + size_of_val(&order[..]));
        Ok(Self { order: Some(order), ..all })
    }

    /// Applies `selection` to the first `count` rows. A running job may have more by now.
    async fn ordered(&self, selection: Arc<Selection>, count: usize) -> Result<Vec<i64>> {
        let examine = |rows: Vec<StoredRow>| {
            let selection = selection.clone();
            self.app.capacity.run(Weight::Quick, move |_| {
                let entries = rows.iter().map(|(position, row)| selection.entry_of_stored(*position, row));
                entries.filter_map(Result::transpose).collect::<Result<Vec<_>>>()
            })
        };
        let mut pieces =
            std::pin::pin!(self.stored_pieces(count).map_ok(examine).try_buffered(PIECES_AT_ONCE));
        let mut entries = Vec::with_capacity(count);
        while let Some(more) = pieces.try_next().await? {
            entries.extend(more);
        }
        let (weight, selection) = (Weight::heavy_if(entries.len() > 10 * PIECE), selection.clone());
        self.app.capacity.run(weight, move |_| Ok(selection.order(entries))).await
    }

    /// The first `count` of all the job's rows.
    fn stored_pieces(&self, count: usize) -> impl Stream<Item = Result<Vec<StoredRow>>> + Send {
        stream::try_unfold((0, count), move |(from, left): (i64, usize)| async move {
            let rows = self.app.jobs.rows(&self.job, from, left.min(PIECE) as u32).await?;
            let next = rows.last().map(|(position, _)| (position + 1, left - rows.len()));
            Ok(next.map(|next| (rows, next)))
        })
    }

    /// The number of selected rows.
    pub async fn count(&self) -> Result<usize> {
        match &self.order {
            Some(order) => Ok(order.len()),
            None => self.app.jobs.row_count(&self.job).await,
        }
    }

    /// Up to `limit` rows from `cursor` on. In a selection, a cursor is 1 more than the position of the row before its
    /// page. So it stays valid while a running job gains rows, and 0 is the start.
    pub async fn page(&self, cursor: i64, limit: usize) -> Result<Page> {
        let Some(order) = &self.order else { return self.piece(cursor, limit).await };
        let before = order.iter().position(|position| position + 1 == cursor).map(|place| place + 1);
        let start = before.or((cursor == 0).then_some(0)).ok_or_else(|| {
            let allowed = "the value of next on an earlier page with the same where, sort and pareto";
            Problem::invalid(CURSOR.name, cursor, allowed)
        })?;
        let (rows, next) = self.piece(start as i64, limit).await?;
        Ok((rows, next.map(|next| order[next as usize - 1] + 1)))
    }

    /// The piece of rows at `from`, which is 0 or what the piece before has returned.
    pub async fn next_piece(&self, from: i64) -> Result<Page> {
        self.piece(from, PIECE).await
    }

    /// `from` is a place in the order, or a position if there is no selection. So is the number that is returned.
    async fn piece(&self, from: i64, limit: usize) -> Result<Page> {
        let Some(order) = &self.order else {
            let mut rows = self.app.jobs.rows(&self.job, from, limit as u32 + 1).await?;
            let next = rows.split_off(rows.len().min(limit)).first().map(|&(position, _)| position);
            return Ok((rows, next));
        };
        let end = order.len().min(from as usize + limit);
        let rows = self.app.jobs.rows_at(&self.job, &order[from as usize..end]).await?;
        Ok((rows, (end < order.len()).then_some(end as i64)))
    }
}

pub fn parse((position, row): &StoredRow) -> Result<Row> {
    Row::read(row)
        .map_err(|problem| problem.with_advice(format_args!("cursor={} gives those after it", position + 1)))
}
