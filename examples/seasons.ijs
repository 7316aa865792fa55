NB. From a messy CSV file, through a broadcast, to a chart. Given a file's name, it saves the chart there.

NB. 4!:3 lists the scripts that have been loaded, and the table lies beside this one.
'folder script' =: fpathname > {: 4!:3 ''
'names columns' =: <"1 |: readtable folder , 'seasons.csv'
months =: > {. columns
degrees =: |: > }. columns

NB. Shapes 12 3 and 1 3 broadcast: each month less the mean of its station.
nanmean =: {{ (+/ % #) y #~ -. 128!:5 y }}
swings =: degrees - Broadcastly nanmean Along 0 degrees

pd 'reset;bar;title Inland, the seasons swing further;ycaption °C from the mean'
pd 'keys ' , ' ' joinstring }. names
pd months ; |: swings
pd ; 'file '&,&.> 2 }. ARGV
pd 'show'
