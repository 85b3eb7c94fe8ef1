// Picks out routes on the map, by request or by round, and zooms it. The choice
// is kept in the address, as #request=7 or #round=2, so that it can be shared.
// data is the picker of picker.go. Names reach the page only as text nodes.
const byId = (id) => document.getElementById(id);
const map = byId("map");
const listLength = 300;
const subpaths = [...byId("links").children].flatMap((shape) => shape.getAttribute("d").split(/(?=M)/));
const ends = (request) => [data.nodes[request.s], data.nodes[request.t]];
const title = (request) => ends(request).map((node) => node.n).join(" → ");
const plural = (n, noun) => n + " " + noun + (n === 1 ? "" : "s");
const choice = () => new URLSearchParams(location.hash.slice(1));

function choose(values) {
  location.hash = new URLSearchParams(Object.entries(values).filter(([, value]) => value)).toString() || "all";
}

function draw(parent, tag, attributes) {
  const element = document.createElementNS(map.namespaceURI, tag);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  byId(parent).append(element);
}

// drawRoutes returns the style, which is the colour, that each request was drawn in.
function drawRoutes(requests) {
  const picking = requests.some((request) => !request.why);
  const styles = new Map();
  map.classList.toggle("picking", picking);
  for (const key of document.querySelectorAll(".load-key")) key.hidden = picking;
  byId("route-key").hidden = !picking;
  byId("routes").replaceChildren();
  byId("ends").replaceChildren();
  requests.forEach((request, k) => {
    const style = "color:" + (requests.length === 1 ? "var(--value)" : "hsl(" + ((215 + 137.5 * k) % 360) + " 65% 48%)");
    if (!request.why) styles.set(request, style);
    draw("routes", "path", { style, d: (request.l ?? []).map((link) => subpaths[link] ?? "").join("") });
    if (requests.length > 1) return;
    for (const node of ends(request)) draw("ends", "circle", { style, cx: node.x, cy: node.y, r: 16 });
  });
  return styles;
}

function describe(request) {
  const parts = ["demand " + request.d, request.why ? "left out: " + request.why : plural(request.l?.length ?? 0, "link")];
  if (request.r) parts.push("round " + request.r);
  if (request.at) parts.push("crossed at steps " + request.at.join(", "));
  return "Request " + request.i + ", " + title(request) + ": " + parts.join(", ") + ".";
}

function list(requests, picked, round, styles) {
  const query = byId("search").value.trim().toLowerCase();
  const matches = requests.filter((request) => String(request.i) === query || title(request).toLowerCase().includes(query));
  matches.sort((a, b) => (String(b.i) === query) - (String(a.i) === query));
  const items = matches.slice(0, listLength).map((request) => {
    const button = document.createElement("button");
    const number = document.createElement("b");
    number.textContent = request.i;
    button.append(number, title(request));
    if (styles.has(request)) {
      const key = document.createElement("i");
      key.setAttribute("style", styles.get(request));
      number.after(key);
    }
    button.classList.toggle("left", Boolean(request.why));
    button.setAttribute("aria-pressed", request === picked);
    button.onclick = () => choose({ round, request: request !== picked && request.i });
    return button;
  });
  const hadFocus = byId("requests").contains(document.activeElement);
  const more = matches.length > listLength ? matches.length - listLength + " more: search to narrow the list." : "";
  byId("requests").replaceChildren(...items, matches.length ? more : "No request in the list matches.");
  if (hadFocus) items[matches.indexOf(picked)]?.focus();
}

function show() {
  const round = Number(choice().get("round"));
  const picked = data.requests.find((request) => request.i === Number(choice().get("request")));
  const requests = data.requests.filter((request) => !round || (!request.why && (request.r ?? 1) === round));
  byId("round").value = round || "";
  list(requests, picked, round, drawRoutes(picked ? [picked] : round ? requests : []));
  if (picked) byId("detail").textContent = describe(picked);
  else if (round) byId("detail").textContent = plural(requests.length, "route") + " shown.";
  else byId("detail").textContent = "Pick a request to see its route.";
}

const whole = map.getAttribute("viewBox").split(" ").map(Number);
const view = map.viewBox.baseVal;

function moveView(x, y) {
  view.x = Math.min(Math.max(x, 0), whole[2] - view.width);
  view.y = Math.min(Math.max(y, 0), whole[3] - view.height);
}

function zoom(factor) {
  const share = Math.min(Math.max(view.width / whole[2] / factor, 1 / 16), 1);
  const [x, y] = [view.x + view.width / 2, view.y + view.height / 2];
  [view.width, view.height] = [share * whole[2], share * whole[3]];
  moveView(x - view.width / 2, y - view.height / 2);
}

byId("zoom-in").onclick = () => zoom(2);
byId("zoom-out").onclick = () => zoom(1 / 2);
map.onpointermove = (event) => {
  const scale = view.width / map.clientWidth;
  if (event.buttons) moveView(view.x - scale * event.movementX, view.y - scale * event.movementY);
};

const rounds = [...new Set(data.requests.map((request) => request.r).filter(Boolean))].sort((a, b) => a - b);
for (const round of rounds) byId("round").append(new Option("Round " + round, round));
if (rounds.length === 0) byId("round").append(new Option("All routes at once", 1));
byId("round").onchange = (event) => choose({ round: event.target.value });
byId("search").oninput = show;
window.onhashchange = show;
show();
