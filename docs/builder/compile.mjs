// Compiles Python with Pyodide itself, since byte code suits one version of Python only.
// Usage: node compile.mjs PYODIDE_FOLDER FOLDER. It runs FOLDER/job.py, with FOLDER as the current folder.
import { pathToFileURL } from "node:url";

const [pyodide, folder] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(`${pyodide}/pyodide.mjs`));
const python = await loadPyodide({ env: { PYTHONNODEBUGRANGES: "1" } }); // a traceback needs only lines
python.mountNodeFS("/job", folder);
python.runPython("import os, runpy; os.chdir('/job'); runpy.run_path('job.py', run_name='__main__')");
