// Loaded before the tests, in each of Mocha's processes.
import fc from 'fast-check';

// A parallel run reports an error without its cause, which is where a failed property would otherwise say why.
fc.configureGlobal({ includeErrorInReport: true });
