using Workerd = import "/workerd/workerd.capnp";

const modules :List(Workerd.Worker.Module) = [(name = "worker.js", esModule = embed "bundle.js")];
const sockets :List(Workerd.Socket) = [(name = "http", http = (), service = "app")];

const current :Workerd.Config = (
  services = [(name = "app", worker = (modules = .modules, compatibilityDate = "2026-12-01"))],
  sockets = .sockets,
);

const older :Workerd.Config = (
  services = [(name = "app", worker = (
    modules = .modules,
    compatibilityDate = "2024-01-01",
    compatibilityFlags = ["nodejs_als"],
  ))],
  sockets = .sockets,
);
