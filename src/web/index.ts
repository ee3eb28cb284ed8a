export { servePlayground, type Playground, type PlaygroundOptions } from './playground.js';
export { serveWorkbench, type WorkbenchOptions, type WorkbenchResult, type WorkbenchServer } from './workbench.js';
