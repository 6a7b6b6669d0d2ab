//! An embedded Datalog engine that runs Soufflé programs with no compile step.

mod ir;
