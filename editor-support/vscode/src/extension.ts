import * as vscode from "vscode";

import { Server } from "./server";
import { solve } from "./solve";

const server = new Server();

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  context.subscriptions.push(
    vscode.commands.registerCommand("mlv.solve", solve),
    vscode.commands.registerCommand("mlv.restart", () => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("mlv.serverPath")) await server.restart();
    }),
  );
  await server.restart();
}

export function deactivate(): Promise<void> {
  return server.stop();
}
