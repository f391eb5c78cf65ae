import assert from 'node:assert/strict';
import { ALGORITHMS, findAlgorithm, requireAlgorithm } from '../../../src/digests/catalogue';

describe('the catalogue', () => {
  it('finds every algorithm by its id, label, tag and aliases', () => {
    for (const algorithm of ALGORITHMS) {
      for (const name of [algorithm.id, algorithm.label, algorithm.tag, ...algorithm.aliases])
        assert.equal(findAlgorithm(name), algorithm, name);
    }
  });

  it('has BLAKE2b at every whole number of bytes', () => {
    assert.equal(requireAlgorithm('BLAKE2b-160').length, 20);
    for (const name of ['blake2b-7', 'blake2b-0', 'blake2b-520']) assert.equal(findAlgorithm(name), undefined);
  });

  it('names an algorithm that it knows of but does not offer', () => {
    assert.throws(() => requireAlgorithm('SM3'), /does not support the SM3 algorithm/);
    assert.throws(() => requireAlgorithm('sha257'), /Unknown algorithm: sha257/);
  });
});
