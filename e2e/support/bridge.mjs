export * from '../../src/cli/harness.fixture.mjs';
