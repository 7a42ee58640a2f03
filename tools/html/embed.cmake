# Writes the pages' sources as C arrays: cmake -DFOLDER=page -DOUTPUT=file.c -P embed.cmake
#
# A page is one file, and its script cannot import. So a script is joined with the modules that it
# imports, each before its first use and without its import and export words. Top-level names must
# therefore differ between modules.
cmake_minimum_required(VERSION 3.18)

function(add_module name)
  if(NOT name IN_LIST seen)
    list(APPEND seen ${name})
    file(READ ${FOLDER}/${name} source)
    string(PREPEND source "\n")
    string(REGEX MATCHALL "from \"\\./[a-z_]+\\.js\"" imports "${source}")
    foreach(import ${imports})
      string(REGEX MATCH "[a-z_]+\\.js" module ${import})
      add_module(${module})
    endforeach()
    string(REGEX REPLACE "\nimport [^;]*;" "" source "${source}")
    string(REPLACE "\nexport " "\n" source "${source}")
    string(APPEND script "${source}")
  endif()
  set(script "${script}" PARENT_SCOPE)
  set(seen ${seen} PARENT_SCOPE)
endfunction()

function(embed symbol text)
  string(HEX "${text}" digits)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${digits}")
  file(APPEND ${OUTPUT} "const unsigned char ${symbol}[] = {${bytes}0};\n")
endfunction()

file(WRITE ${OUTPUT} "#include \"tools/html/page.h\"\n")
file(READ ${FOLDER}/style.css text)
embed(PAGE_STYLE "${text}")
foreach(page audit batch)
  string(TOUPPER ${page} symbol)
  file(READ ${FOLDER}/${page}.html text)
  embed(${symbol}_BODY "${text}")
  set(script "")
  set(seen "")
  add_module(${page}.js)
  embed(${symbol}_SCRIPT "${script}")
endforeach()
