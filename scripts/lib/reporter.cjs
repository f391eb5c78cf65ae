// Mocha's usual report, which also tells of each test that is tried again.
/* global console */
const { reporters, Runner } = require('mocha');

module.exports = class extends reporters.Spec {
  /** @param {ConstructorParameters<typeof reporters.Spec>} args */
  constructor(...args) {
    super(...args);
    args[0].on(Runner.constants.EVENT_TEST_RETRY, (/** @type {Mocha.Test} */ test, /** @type {Error} */ error) => {
      console.warn(`      ! Trying again: ${test.fullTitle()}\n        ${error.message.split('\n')[0] ?? ''}`);
    });
  }
};
