// Requests to the viewer: made as another page would, or held back from one.

/** Calls the session's viewer. */
export async function api({ url }, method, path, body) {
  const options = { method, headers: { "content-type": "application/json" }, body: JSON.stringify(body) };
  return (await fetch(new URL(`api/${path}`, url), options)).json();
}

/** Does something, and gives the route of the first request that it makes to `path`, which waits to be let go. */
export async function hold(page, path, action, isWanted = () => true) {
  let caught;
  const held = new Promise((resolve) => (caught = resolve));
  await page.route(`**/api/${path}`, (route) => {
    if (!caught || !isWanted(route.request())) return route.fallback();
    caught(route);
    caught = null;
  });
  await Promise.all([page.waitForRequest((request) => request.url().endsWith(path) && isWanted(request)), action()]);
  return held;
}
