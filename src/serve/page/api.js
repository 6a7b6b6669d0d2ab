// Calls to the server. Aborting one closes its connection, which stops the work there too.

/** @import { Answer, Construct, Outcome, Place, Project, Task } from "./types.js" */

/**
 * @param {string} route
 * @param {object} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<Response>}
 */
async function post(route, body, signal) {
  const response = await fetch(`api/${route}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
    signal,
  }).catch((cause) => {
    throw new Error("The server does not answer. Is squid-dl serve still running?", { cause });
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** @returns {Promise<Project>} */
export async function project() {
  return (await post("project", {})).json();
}

/**
 * @param {string} source
 * @returns {Promise<Construct[]>}
 */
export async function constructs(source) {
  return (await post("constructs", { source })).json();
}

/**
 * @param {Task} task
 * @param {AbortSignal} signal
 * @returns {Promise<Outcome>}
 */
export async function synthesize(task, signal) {
  return (await post("synthesize", task, signal)).json();
}

/**
 * @param {string} datalog
 * @param {number} page
 * @param {AbortSignal} signal
 * @returns {Promise<Outcome>}
 */
export async function run(datalog, page, signal) {
  return (await post("run", { datalog, page }, signal)).json();
}

/**
 * @param {Place} place
 * @param {boolean} wanted
 * @returns {Promise<Answer>}
 */
export async function answer(place, wanted) {
  return { place, saved: await (await post("answer", { place, wanted })).json() };
}

/**
 * @param {Task} task
 * @returns {Promise<string>}
 */
export async function taskFile(task) {
  return (await post("task", task)).text();
}
