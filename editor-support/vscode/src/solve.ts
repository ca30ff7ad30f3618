import * as path from "node:path";
import * as vscode from "vscode";

/** Saves a model and solves it in a terminal. No shell takes part, so a file's name is never a command. */
export async function solve(uri?: vscode.Uri): Promise<void> {
  const document = uri ? await vscode.workspace.openTextDocument(uri) : vscode.window.activeTextEditor?.document;
  if (document?.languageId !== "mlv" || document.uri.scheme !== "file") {
    void vscode.window.showErrorMessage("Open a .mlv model, and save it as a file, to solve it.");
    return;
  }
  // VS Code expands its variables in a task's words, and has no way to escape them.
  if (document.uri.fsPath.includes("${")) {
    void vscode.window.showErrorMessage("A model whose path holds '${' can be solved from a terminal only.");
    return;
  }
  if (document.isDirty && !(await document.save())) return;
  const settings = vscode.workspace.getConfiguration("mlv");
  const { dir, base } = path.parse(document.uri.fsPath);
  const words = ["solve", ...settings.get<string[]>("solveOptions", []), "--", base];
  const execution = new vscode.ProcessExecution(settings.get("path", "mlv"), words, { cwd: dir });
  const scope = vscode.workspace.getWorkspaceFolder(document.uri) ?? vscode.TaskScope.Workspace;
  const task = new vscode.Task({ type: "mlv" }, scope, `Solve ${base}`, "mlv", execution, []);
  task.presentationOptions = { clear: true };
  await vscode.tasks.executeTask(task);
}
