import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

/** The connection to mlv-lsp. */
export class Server {
  private client: LanguageClient | undefined;
  private dataFiles: vscode.FileSystemWatcher | undefined;

  async restart(): Promise<void> {
    await this.stop();
    const command = vscode.workspace.getConfiguration("mlv").get("serverPath", "mlv-lsp");
    this.dataFiles = vscode.workspace.createFileSystemWatcher("**/*.{csv,tsv,json}");
    this.client = new LanguageClient(
      "mlv",
      "mlv",
      { command },
      { documentSelector: [{ language: "mlv" }], synchronize: { fileEvents: this.dataFiles } },
    );
    try {
      await this.client.start();
    } catch {
      void vscode.window.showErrorMessage("mlv-lsp did not start. Install it, or give its place in mlv.serverPath.");
    }
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    this.dataFiles?.dispose();
    if (client?.isRunning()) await client.stop();
  }
}
