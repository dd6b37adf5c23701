// The calculator's arithmetic as a candidate: pytest conformance --impl="cmd:node docs/calculator/adapter.js"

import { serve } from "../../conformance/examples/node/protocol.js";
import * as detection from "./detection.js";
import * as distribution from "./distribution.js";
import * as limits from "./limits.js";
import * as standards from "./standards.js";

serve({ ...distribution, ...limits, ...detection, ...standards });
