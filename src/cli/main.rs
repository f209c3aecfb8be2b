//! The `dragonlab` command: a thin shell over the engine.

mod call;
mod command;
mod grade;
mod output;

use std::process::ExitCode;

use dragonlab::internal as engine;

/// Why the command stopped without a result.
enum Failure {
    /// The call was wrong: exit status 2.
    Call(String),
    /// The result could not be written: exit status 1.
    File(String),
}

fn main() -> ExitCode {
    let (name, arguments) = command::parse();
    let result = match name.as_str() {
        "grade" => grade::run(&arguments),
        _ => call::Call::read(&name, &arguments).and_then(|call| run_lab(&call)),
    };
    ExitCode::from(result.unwrap_or_else(|failure| {
        let (status, message) = match failure {
            Failure::Call(message) => (2, message),
            Failure::File(message) => (1, message),
        };
        output::complain(&format!("error: {message}"));
        status
    }))
}

/// Runs the lab, writes what it found, and gives the exit status.
fn run_lab(call: &call::Call) -> Result<u8, Failure> {
    let mut finished = match &call.undecodable {
        Some(why) => engine::RunResult::unreadable(why),
        None => engine::run(engine::dispatch::all, &call.request),
    };
    call.guessed_encodings.iter().for_each(|(file, encoding)| finished.note_encoding(file, encoding));
    output::write(call, &mut finished)?;
    let status = u8::from(finished.has_error());
    // Freeing a large result piece by piece takes longer than leaving it to the system.
    std::mem::forget(finished);
    Ok(status)
}
