// One process, so that Chromium starts once.
import "./choosing.js";
import "./commands.js";
import "./groups.js";
import "./forwarding.js";
import "./map.js";
import "./names.js";
import "./routes.js";
import "./tables.js";
