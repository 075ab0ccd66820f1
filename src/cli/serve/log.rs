//! The service's log, which goes to standard error.

use clap::{Args, ValueEnum};
use tracing::level_filters::LevelFilter;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::util::SubscriberInitExt;

use crate::workers;

const VARIABLE: &str = "RUST_LOG";

#[derive(Args)]
pub struct Log {
    /// The form of the log, which goes to standard error
    #[arg(long, env = "RSQRT_LOG_FORMAT", value_name = "FORMAT", default_value = "text")]
    log_format: LogFormat,
    /// The least that is logged: off, error, warn, info or debug [default: what RUST_LOG says, or info]
    #[arg(long, env = "RSQRT_LOG_LEVEL", value_name = "LEVEL")]
    log_level: Option<LevelFilter>,
}

#[derive(Clone, Copy, ValueEnum)]
enum LogFormat {
    Text,
    Json,
}

impl Log {
    pub fn start(&self) {
        let asked =
            std::env::var(VARIABLE).ok().filter(|text| self.log_level.is_none() && !text.trim().is_empty());
        let (filter, fault) = match asked.map(|text| text.parse::<Targets>()).transpose() {
            Ok(filter) => (filter, None),
            Err(error) => (None, Some(error)),
        };
        let filter = match filter {
            // `RUST_LOG` may be set for other programs. If it does not name this one, errors must still be logged.
            Some(filter) if filter.default_level().is_none() => filter.with_default(LevelFilter::ERROR),
            Some(filter) => filter,
            None => Targets::new().with_default(self.log_level.unwrap_or(LevelFilter::INFO)),
        };
        let (log, lines) = (tracing_subscriber::registry().with(filter), tracing_subscriber::fmt::layer());
        let lines = lines.with_writer(std::io::stderr).with_target(false);
        match self.log_format {
            LogFormat::Text => log.with(lines).init(),
            LogFormat::Json => log.with(lines.json().flatten_event(true).with_span_list(false)).init(),
        }
        if let Some(error) = fault {
            tracing::warn!(%error, "{VARIABLE} is ignored, as it is not a list of LEVEL or MODULE=LEVEL");
        }
        std::panic::set_hook(Box::new(workers::log_panic));
    }
}
