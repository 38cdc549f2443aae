; Installs for one user, with no administrator. for_windows.py defines APP, RUNTIME, OUT, VERSION and SIZE_KB.
; Learners' data is in %LOCALAPPDATA%\magpen-trainer, which nothing here touches.

Target amd64-unicode
ManifestDPIAware true
RequestExecutionLevel user
SetCompressor /SOLID lzma

!define NAME "MagPen Trainer"
!define KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\MagPenTrainer"
!define ICON "$INSTDIR\${RUNTIME}\magpen.ico"
!define EXIT_FAILED 2
!define EXIT_RUNNING 3

Name "${NAME}"
OutFile "${OUT}"
BrandingText "${NAME} ${VERSION}"
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${KEY}" InstallLocation
AllowSkipFiles off

!include MUI2.nsh
!include LogicLib.nsh
!define MUI_ICON "${APP}/${RUNTIME}/magpen.ico"
!define MUI_UNICON "${MUI_ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\${RUNTIME}\pythonw.exe"
!define MUI_FINISHPAGE_RUN_PARAMETERS "-m trainer.cli"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(KEPT)"
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES

!macro Language LANGUAGE RUNNING KEPT COMMANDS
  !insertmacro MUI_LANGUAGE ${LANGUAGE}
  LangString RUNNING 0 "${RUNNING}"
  LangString KEPT 0 "${KEPT}"
  LangString COMMANDS 0 "${COMMANDS}"
!macroend
!insertmacro Language English "${NAME} is open. Close it and try again." \
  "${NAME} will be removed. Learners and their drawings are kept." "Commands"
!insertmacro Language Spanish "${NAME} está abierto. Ciérrelo y vuelva a intentarlo." \
  "Se quitará ${NAME}. Los alumnos y sus dibujos se conservan." "Comandos"
!insertmacro Language French "${NAME} est ouvert. Fermez-le et réessayez." \
  "${NAME} va être supprimé. Les élèves et leurs dessins sont conservés." "Commandes"
!insertmacro Language German "${NAME} ist geöffnet. Schließen Sie es und versuchen Sie es erneut." \
  "${NAME} wird entfernt. Die Lernenden und ihre Zeichnungen bleiben erhalten." "Befehle"

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 ProductName "${NAME}"
VIAddVersionKey /LANG=0 FileDescription "${NAME}"
VIAddVersionKey /LANG=0 FileVersion "${VERSION}"
VIAddVersionKey /LANG=0 LegalCopyright "See NOTICES.txt"

; A running program cannot be opened for writing. Removing the rest would break it half-way through a lesson.
!macro StopIfRunning PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $1 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $1
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(RUNNING)" /SD IDCANCEL IDCANCEL`
      SetErrorLevel ${EXIT_RUNNING}
      Quit
    ${EndIf}
  ${Loop}
!macroend

; Only our own files: the folder may hold others.
!macro RemoveFrom FOLDER
  !insertmacro StopIfRunning "${FOLDER}\${RUNTIME}\pythonw.exe"
  !insertmacro StopIfRunning "${FOLDER}\${RUNTIME}\python.exe"
  ${If} ${FileExists} "${FOLDER}\${RUNTIME}\*.*"
    RMDir /r "${FOLDER}\${RUNTIME}"
    Delete "${FOLDER}\magpen.cmd"
    Delete "${FOLDER}\NOTICES.txt"
    Delete "${FOLDER}\uninstall-magpen.exe"
    RMDir "${FOLDER}"
  ${EndIf}
!macroend

!macro RemoveShortcuts
  Delete "$SMPROGRAMS\${NAME}.lnk"
  Delete "$SMPROGRAMS\${NAME} (*).lnk"
!macroend

Section
  ReadRegStr $0 HKCU "${KEY}" InstallLocation
  ${If} $0 != ""
    !insertmacro RemoveFrom $0
  ${EndIf}
  !insertmacro RemoveFrom $INSTDIR
  !insertmacro RemoveShortcuts

  ClearErrors
  SetOutPath $INSTDIR
  File /r "${APP}/*"
  WriteUninstaller "$INSTDIR\uninstall-magpen.exe"
  ${If} ${Errors}
    SetErrorLevel ${EXIT_FAILED}
    Abort
  ${EndIf}
  CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "$INSTDIR\${RUNTIME}\pythonw.exe" "-m trainer.cli" "${ICON}"
  CreateShortcut "$SMPROGRAMS\${NAME} ($(COMMANDS)).lnk" "$SYSDIR\cmd.exe" "/k magpen --help"

  WriteRegStr HKCU "${KEY}" DisplayName "${NAME}"
  WriteRegStr HKCU "${KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${KEY}" DisplayIcon "${ICON}"
  WriteRegStr HKCU "${KEY}" InstallLocation $INSTDIR
  WriteRegStr HKCU "${KEY}" UninstallString '"$INSTDIR\uninstall-magpen.exe"'
  WriteRegStr HKCU "${KEY}" QuietUninstallString '"$INSTDIR\uninstall-magpen.exe" /S'
  WriteRegDWORD HKCU "${KEY}" EstimatedSize ${SIZE_KB}
  WriteRegDWORD HKCU "${KEY}" NoModify 1
  WriteRegDWORD HKCU "${KEY}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro RemoveFrom $INSTDIR
  !insertmacro RemoveShortcuts
  DeleteRegKey HKCU "${KEY}"
SectionEnd
