@echo off
rem Runs the command line on the editor's own Node. The extension sets HASHWRIGHT_EDITOR_NODE in the editor's terminals.
setlocal DisableDelayedExpansion
set ELECTRON_RUN_AS_NODE=1
set ELECTRON_NO_ASAR=1
"%HASHWRIGHT_EDITOR_NODE%" "%~dp0..\cli.js" %*
exit /b %errorlevel%
