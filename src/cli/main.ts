#!/usr/bin/env node
import { exitWith, guardProcess, report, withStdinAdvice } from './exit.js';
import { createProgram } from './program.js';

guardProcess();
try {
  const program = await createProgram(process.argv[2]);
  await program.parseAsync().catch((error: unknown) => {
    throw withStdinAdvice(error, program);
  });
} catch (error) {
  exitWith(report(error));
}
