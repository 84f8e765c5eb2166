// A process that both requires and imports the package has one of each class.
const required = { ...require("cfpq"), ...require("cfpq/node") };

Promise.all([import("cfpq"), import("cfpq/node")]).then(([core, node]) => {
  const imported = { ...core, ...node };
  const names = new Set([...Object.keys(required), ...Object.keys(imported)]);
  const different = [...names].filter((name) => required[name] !== imported[name]);
  console.log(JSON.stringify({ different, hasError: names.has("CfpqError") }));
});
