// Mocha's usual report, which also tells of each test that is tried again.
/* global console */
const mocha = require('mocha');

module.exports = class extends mocha.reporters.Spec {
  /** @param {ConstructorParameters<typeof mocha.reporters.Spec>} args */
  constructor(...args) {
    super(...args);
    args[0].on(
      mocha.Runner.constants.EVENT_TEST_RETRY,
      (/** @type {Mocha.Test} */ test, /** @type {Error} */ error) => {
        console.warn(`      ! Trying again: ${test.fullTitle()}\n        ${error.message.split('\n')[0] ?? ''}`);
      },
    );
  }
};
