// Runs after an agent changes a file. A real project would format or lint here.
console.log("{}");
