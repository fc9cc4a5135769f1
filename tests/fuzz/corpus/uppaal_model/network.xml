<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' 'flat-1_2.dtd'>
<nta><declaration>typedef int[0,1] id_t; chan go[id_t]; broadcast chan done; /* shared */ int n;</declaration>
<template><name x="1" y="2">T</name><parameter>const id_t id</parameter><declaration>clock x;</declaration>
<location id="a" x="0" y="0" color="#ff0000"><name>Idle</name></location>
<location id="b"><label kind="invariant" x="3" y="4">x &lt;= 5</label><label kind="exponentialrate">2</label></location>
<location id="c"><committed/></location><init ref="a"/>
<transition controllable="false"><source ref="a"/><target ref="b"/><label kind="select">i : id_t</label>
<label kind="synchronisation">go[id]?</label><label kind="assignment">x := 0, n = i</label><nail x="5" y="6"/></transition>
<transition><source ref="b"/><target ref="c"/><label kind="guard"><![CDATA[x > 2 && n < 1]]></label>
<label kind="synchronisation">done!</label><label kind="comments">text</label></transition></template>
<instantiation>A = T(0);</instantiation><system>B = T(1); system A, B;</system>
<queries><query><formula>A[] true</formula></query></queries></nta>
