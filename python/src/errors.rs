//! The library's errors as the exceptions of `minlasso.errors`.

use std::io::ErrorKind;

use minlasso::Error;
use pyo3::{PyErr, import_exception};

import_exception!(minlasso.errors, InputError);
import_exception!(minlasso.errors, FileError);
import_exception!(minlasso.errors, MissingFileError);
import_exception!(minlasso.errors, QueryError);
import_exception!(minlasso.errors, TooLargeError);
import_exception!(minlasso.errors, StoppedError);
import_exception!(minlasso.errors, SolverError);
import_exception!(minlasso.errors, InternalError);

/// The exception for an error, with the message that the command would print.
pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Input(input) => {
            let (line, column) = input.position().unzip();
            let name = input.name().to_owned();
            InputError::new_err((message, name, line, column, input.cause().to_owned()))
        }
        Error::Io { source, .. } if source.kind() == ErrorKind::NotFound => {
            MissingFileError::new_err(message)
        }
        Error::Io { .. } => FileError::new_err(message),
        Error::Query(_) => QueryError::new_err(message),
        Error::TooLarge(_) => TooLargeError::new_err(message),
        Error::Stopped => StoppedError::new_err(message),
        Error::Solver(_) => SolverError::new_err(message),
        _ => InternalError::new_err(message),
    }
}
