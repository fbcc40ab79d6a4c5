#!/usr/bin/env node
// Uses the viewer in a browser as a person would: runs the tests in .ci/browser. Screenshots go to target/viewer.
//
//   LANDKILN=target/release/landkiln .ci/checks/viewer.mjs [FILE [WORDS]]
//
// FILE is the start of a file's name, and WORDS are part of a test's. With PAGE_FROM_DISK=1 the page's files come from
// assets/viewer, so that a change to them needs no new build.

import { readdirSync } from "node:fs";
import { join } from "node:path";

import { runTests } from "../lib/runner.mjs";

const [start = "", words = ""] = process.argv.slice(2);
const folder = join(import.meta.dirname, "../browser");
const files = readdirSync(folder).filter((name) => name.startsWith(start) && name.endsWith(".mjs"));
const passed = await runTests(
  files.map((name) => join(folder, name)),
  words,
);
process.exitCode = passed ? 0 : 1;
