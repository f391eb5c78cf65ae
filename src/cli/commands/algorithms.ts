import { ALGORITHMS } from '../../digests/catalogue';
import { defineCommand, JSON_FLAG } from '../command';
import { printJson, printLines } from '../terminal';

const MARKS = { strong: '', broken: ' [broken]', none: ' [not cryptographic]' };

export const algorithms = defineCommand({
  name: 'algorithms',
  summary: 'List the algorithms',
  section: 'more',
  operands: '',
  arity: [0, 0],
  flags: JSON_FLAG,
  async run({ json }) {
    if (json)
      await printJson(
        ALGORITHMS.map(({ id, label, length, form, strength, purpose }) => ({
          id,
          label,
          length,
          form,
          strength,
          purpose: purpose(),
        })),
      );
    else
      await printLines(
        ALGORITHMS.map(
          ({ id, label, strength, purpose }) => `${id.padEnd(13)}${label.padEnd(15)}${purpose()}${MARKS[strength]}`,
        ),
      );
    return 0;
  },
});
