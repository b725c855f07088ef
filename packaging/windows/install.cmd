@echo off
rem Puts Cordwright, where it lies, into this user's Start menu and offers it for .syx files.
rem "install.cmd /remove" undoes that.
setlocal
set "CLASSES=HKCU\Software\Classes"
set "PROGRAM=%~dp0cordwright.exe"
set "SHORTCUT=%APPDATA%\Microsoft\Windows\Start Menu\Programs\Cordwright.lnk"
if /i "%~1"=="/remove" goto remove

reg add "%CLASSES%\Cordwright.SysEx" /ve /d "MIDI System Exclusive dump" /f >nul
reg add "%CLASSES%\Cordwright.SysEx\DefaultIcon" /ve /d "\"%PROGRAM%\",0" /f >nul
reg add "%CLASSES%\Cordwright.SysEx\shell\open\command" /ve /d "\"%PROGRAM%\" open \"%%1\"" /f >nul
reg add "%CLASSES%\.syx\OpenWithProgids" /v Cordwright.SysEx /d "" /f >nul
powershell -NoProfile -Command "$link = (New-Object -ComObject WScript.Shell).CreateShortcut($env:SHORTCUT); $link.TargetPath = $env:PROGRAM; $link.Save()"
echo Cordwright is in the Start menu, and is offered for .syx files. If you move this folder, run this again.
goto end

:remove
reg delete "%CLASSES%\Cordwright.SysEx" /f >nul
reg delete "%CLASSES%\.syx\OpenWithProgids" /v Cordwright.SysEx /f >nul
del "%SHORTCUT%"
echo Cordwright is out of the Start menu. Your library and backups have not been touched.

:end
pause
